import java.sql.*;

class Orders {
    ResultSet large(Statement db, boolean net) throws SQLException {
        String sql = "SELECT id, 'large' AS size FROM orders WHERE (total";
        if (net) {
            sql += " - tax) > 100";
        } else {
            sql += " + coalesce(tip, 0)) > 120";
        }
        System.out.println("SELECT is only a word here");
        return db.executeQuery(sql + " ORD" + "ER BY id");
    }

    ResultSet search(Statement db, boolean open) throws SQLException {
        String sql = "SELECT id, total FROM orders";
        if (open) {
            sql += " WHERE shipped IS NULL";
        }
        return db.executeQuery(sql + " AND total > 0");
    }
}
