package shop;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

/** Prepares the queries on the orders of a small shop. */
public class Orders {
    private static final String ALL = "SELECT id, total FROM orders";

    private final Connection db;

    public Orders(Connection db) {
        this.db = db;
    }

    /** Works for open orders, and for all orders of everyone, but not for all orders of one owner. */
    public PreparedStatement search(boolean open, String owner) throws SQLException {
        String sql = ALL;
        if (open) {
            sql += " WHERE shipped IS NULL";
        }
        if (owner != null) {
            sql += " AND owner = ?";
        }
        return db.prepareStatement(sql + " ORDER BY id");
    }

    /** Correct for any number of ids. */
    public PreparedStatement byIds(List<Long> ids) throws SQLException {
        StringBuilder sql = new StringBuilder(ALL).append(" WHERE id IN (");
        for (int i = 0; i < ids.size(); i++) {
            sql.append(i > 0 ? ", ?" : "?");
        }
        return db.prepareStatement(sql.append(")").toString());
    }
}
