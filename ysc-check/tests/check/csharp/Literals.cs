using Microsoft.Data.SqlClient;

class Literals(SqlConnection db)
{
    void Run(string text) => new SqlCommand(text, db).ExecuteNonQuery();

    void Correct(string table, int id, System.DateTime day)
    {
        Run("SELECT\t\"a\"\x20\u0046ROM t");
        Run(@"SELECT ""a"", 'c:\' FROM t");
        Run($"SELECT '{{' FROM {table} WHERE id = {id} AND day = '{day:yyyy-MM-dd}'");
        Run($@"SELECT ""a"" FROM [{table}]");
        Run(@$"SELECT a FROM t WHERE id = {id,8}");
        Run("""SELECT "a" FROM t""");
        Run($$"""
            SELECT '{a}'
            FROM {{table}}
            """);
        Run($"SELECT {nameof(System.DateTime.Year)} FROM {nameof(Literals)}");
        Run("SELECT" + ' ' + 'a' + System.Environment.NewLine + "FROM t" + string.Empty);
    }

    void Broken(string table, int id)
    {
        Run("SELECT a,\x20, b FROM t"); // wrong
        Run(@"SELECT a
              FROM t,
              WHERE b = 1"); // wrong
        Run($"SELECT a FROM {table} WHERE id = {id} {id}"); // wrong
        Run($"""
            SELECT a,
            FROM {table} -- wrong
            """);
        Run("SELECT a FROM t WHERE b IN (1" + ','
            + ')'); // wrong
    }
}
