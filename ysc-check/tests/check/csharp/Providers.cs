using System.Data;
using System.Data.Odbc;
using System.Data.SQLite;
using Microsoft.Data.SqlClient;
using MySqlConnector;
using Oracle.ManagedDataAccess.Client;
using Pg = Npgsql;

class Providers
{
    void EachInItsDialect(Pg.NpgsqlDataSource source, IDbConnection any, SqlConnection server)
    {
        new SqlDataAdapter("SELECT TOP 1 [a] FROM t WHERE b = @b", server);
        new MySqlCommand("SELECT `a` FROM t WHERE b = @b OR c = ?c OR d = ? LIMIT 1, 2");
        new SQLiteCommand("INSERT OR IGNORE INTO t VALUES ($a, :b, @c, ?)");
        new OracleCommand("SELECT a FROM t, u WHERE t.b = u.b(+) AND c = :c AND d = :1");
        new OdbcCommand("{call close_day(?)}");
        source.CreateCommand("SELECT a::text FROM t WHERE b = $1");
        any.CreateCommand().CommandText = "SELECT a FROM t WHERE b = @b";
    }

    void InAnother(Pg.NpgsqlDataSource source, SqlConnection server)
    {
        new SqlCommand("SELECT a FROM t ORDER BY a LIMIT 1"); // wrong
        new SqlCommand("SELECT a FROM t WHERE b IN @list"); // wrong
        new MySqlCommand("SELECT a::text FROM t"); // wrong
        new SQLiteCommand("TRUNCATE TABLE t"); // wrong
        new OracleCommand("SELECT a FROM t WHERE b = @b"); // wrong
        source.CreateCommand("SELECT [a] FROM t"); // wrong
        server.CreateCommand().CommandText = "SELECT a FROM t WHERE b = :b"; // wrong
    }
}
