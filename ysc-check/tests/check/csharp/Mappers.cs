using System;
using System.Data;
using System.Threading.Tasks;
using Dapper;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore;

class Shop : DbContext
{
    public DbSet<Item> Items { get; set; }
}

class Mappers(Shop shop, Func<IDbConnection> open)
{
    async Task WithDapper(IDbConnection db)
    {
        await db.QueryAsync<Item>("SELECT a FROM t WHERE id IN @ids AND kind = {=kind}", new { });
        db.Execute("Sales by Year", commandType: CommandType.StoredProcedure);
        db.Execute("close_day");
        db.QuerySingle<int>(param: null, sql: "SELECT count(*) FROM FROM t"); // wrong
        await db.ExecuteAsync(new CommandDefinition("UPDATE t SET WHERE a = 1")).ConfigureAwait(false); // wrong
        open().Query<Item>("SELECT a FROM t WHERE (b = 1 ORDER BY a"); // wrong
        using var server = new SqlConnection("");
        server.Query("SELECT a FROM t ORDER BY a LIMIT 1"); // wrong
    }

    async Task WithEntityFramework(int id, string name)
    {
        shop.Items.FromSqlRaw("SELECT * FROM item WHERE id = {0}", id);
        shop.Items.FromSql($"SELECT * FROM item WHERE name = {name}");
        FormattableString later = $"DELETE FROM item WHERE id = {id}";
        await shop.Database.ExecuteSqlInterpolatedAsync(later);
        shop.Items.FromSqlRaw($"SELECT * FROM item WHERE id = 1 {name}");
        shop.Items.FromSqlInterpolated($"SELECT * FROM item WHERE id = 1 {name}"); // wrong
        await shop.Database.ExecuteSqlAsync($"UPDATE item SET name = {name}, WHERE id = {id}"); // wrong
        shop.Database.SqlQuery<int>($"SELECT id FROM item WHERE AND id = {id}"); // wrong
    }
}
