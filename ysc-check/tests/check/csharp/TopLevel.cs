using Microsoft.Data.Sqlite;

await using var db = new SqliteConnection("Data Source=shop.db");
var table = args.Length > 0 ? "item" : "sale";
Run($"CREATE TABLE IF NOT EXISTS {table} (id INTEGER PRIMARY KEY)");
Run($"INSERT INTO {table} VALUES (1,)"); // wrong

void Run(string text)
{
    using var command = db.CreateCommand();
    command.CommandText = text;
    command.ExecuteNonQuery();
}

Compute("(1 + 2"); // wrong

[InjectedLanguage("calc")]
static void Compute(string formula) { }
