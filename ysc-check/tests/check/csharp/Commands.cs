using System.Data;
using Npgsql;

class Commands
{
    void Initialised(NpgsqlConnection db) => new NpgsqlCommand
    {
        Connection = db,
        CommandText = "SELECT TOP 1 a FROM t", // wrong
    }.ExecuteScalar();

    void Procedures(NpgsqlConnection db)
    {
        var first = new NpgsqlCommand("Best Sellers", db) { CommandType = CommandType.StoredProcedure };
        using (var second = new NpgsqlCommand("Sales by Year", db))
        {
            second.CommandType = CommandType.StoredProcedure;
            second.ExecuteNonQuery();
        }
        Make(db, "shop.close_day").CommandType = CommandType.StoredProcedure;
    }

    void Reused(NpgsqlConnection db)
    {
        using var command = db.CreateCommand();
        command.CommandText = "Sales by Year";
        command.CommandType = CommandType.StoredProcedure;
        command.ExecuteNonQuery();
        command.CommandType = CommandType.Text;
        command.CommandText = "DELETE t"; // wrong
        command.ExecuteNonQuery();
    }

    static NpgsqlCommand Make(NpgsqlConnection db, string text, CommandType type = CommandType.Text)
    {
        var command = db.CreateCommand();
        command.CommandText = text;
        command.CommandType = type;
        return command;
    }

    void ByWrapper(NpgsqlConnection db)
    {
        Make(db, "Sales by Year", CommandType.StoredProcedure);
        Make(db, "SELECT a FROM t WHERE a = :a OR b = @b");
        Make(db, text: "SELECT a FROM t WHERE ORDER BY a"); // wrong
    }

    void Extended(NpgsqlConnection db, int[] ids)
    {
        var command = new NpgsqlCommand("DELETE FROM t WHERE id IN (", db);
        foreach (var id in ids) command.CommandText += id + ",";
        command.CommandText = command.CommandText.TrimEnd(',') + ")";
        command.ExecuteNonQuery();
    }

    NpgsqlCommand ExtendedWrongly(NpgsqlConnection db, bool mine)
    {
        var command = db.CreateCommand();
        command.CommandText = "SELECT a FROM t";
        if (mine) command.CommandText += " AND owner = @me"; // wrong
        return command;
    }
}
