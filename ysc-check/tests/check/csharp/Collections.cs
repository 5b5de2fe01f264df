using System.Collections.Generic;
using System.Linq;
using Npgsql;

class Collections
{
    static readonly string[] Columns = { "id", "name" };
    static readonly Dictionary<string, string> Orders = new()
    {
        ["new"] = "made DESC",
        ["old"] = "made ASC ASC", // wrong
    };

    static string Quote(string name) => $"\"{name}\"";

    object Insert() => new NpgsqlCommand(
        $"INSERT INTO t ({string.Join(", ", Columns.Select(Quote))}) VALUES ({string.Join(", ", Columns.Select(c => "@" + c))})");

    object Indexed(IEnumerable<string> tags) => new NpgsqlCommand(
        "SELECT a FROM t WHERE " + string.Join(" OR ", tags.Select((_, i) => $"tag = @t{i}")));

    object IndexedWithoutSeparator(IEnumerable<string> tags) => new NpgsqlCommand(
        "SELECT a FROM t WHERE " + string.Join(" ", tags.Select((_, i) => $"tag = @t{i}"))); // wrong

    object Ranged(int count) => new NpgsqlCommand(
        "INSERT INTO t VALUES " + string.Join(",", Enumerable.Range(1, count).Select(i => $"(${i})")));

    object Pairs(Dictionary<string, object> values) => new NpgsqlCommand(
        "UPDATE t SET " + string.Join(", ", values.Select(pair => $"{pair.Key} = @{pair.Key}")));

    object Query(string[] names) => new NpgsqlCommand(
        "SELECT " + string.Join(" ", from name in names orderby name select $"t.{name} AS x") + " FROM t"); // wrong

    object IfAny(bool open, bool mine)
    {
        List<string> filters = [];
        if (open) filters.Add("open");
        if (mine) filters.Add("owner = @me");
        var where = filters.Any() ? "WHERE " + string.Join(" AND ", filters) : "";
        return new NpgsqlCommand($"SELECT a FROM t {where} LIMIT 1");
    }

    object MayBeEmpty(bool open)
    {
        var filters = new List<string>();
        if (open) filters.Add("open");
        return new NpgsqlCommand($"SELECT a FROM t WHERE {string.Join(" AND ", filters)} LIMIT 1"); // wrong
    }

    object Spread()
    {
        string[] all = [.. Columns, "made"];
        return new NpgsqlCommand($"SELECT {string.Join(',', all)} FROM t");
    }

    object LookedUp(string key)
    {
        if (!Orders.TryGetValue(key, out var order)) order = "id";
        return new NpgsqlCommand("SELECT a FROM t ORDER BY " + order);
    }

    static IEnumerable<string> Filters(bool mine)
    {
        yield return "open";
        if (!mine) yield break;
        yield return "owner = = @me"; // wrong
    }

    object Yielded(bool mine) => new NpgsqlCommand("DELETE FROM t WHERE " + string.Join(" AND ", Filters(mine)));

    static (string, int) Page() => ("SELECT a FROM t LIMIT", 20);

    object TakenApart()
    {
        var (text, size) = Page();
        return new NpgsqlCommand($"{text} {size}");
    }
}
