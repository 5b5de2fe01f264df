using Npgsql;

enum Direction { Asc, Desc }
enum Sort { Name, Age, None }

class Branches
{
    object Switched(Sort sort, Direction direction)
    {
        var order = sort switch
        {
            Sort.Name => $"ORDER BY name {direction}",
            Sort.Age => "ORDER age", // wrong
            _ => "",
        };
        return new NpgsqlCommand($"SELECT a FROM t {order}");
    }

    object Exhaustive(Direction direction) => new NpgsqlCommand(
        "SELECT a FROM t WHERE a " + direction switch { Direction.Asc => ">", Direction.Desc => "<" } + " 1");

    object MemberAsText() => new NpgsqlCommand($"SELECT a FROM t ORDER BY a {Direction.Desc} LIMIT {(int)Sort.Age}");

    object Sections(int kind)
    {
        string text;
        switch (kind)
        {
            case 0:
            case 1:
                text = "SELECT 1";
                break;
            case > 9 and < 20:
                text = "SELECT 1 +* FROM t"; // wrong
                break;
            default:
                throw new System.ArgumentException();
        }
        return new NpgsqlCommand(text);
    }

    object Tuples(bool from, bool to) => new NpgsqlCommand("SELECT a FROM t WHERE " + (from, to) switch
    {
        (true, true) => "a BETWEEN @from AND @to",
        (true, _) => "a >= @from",
        (_, true) => "a <= <= @to", // wrong
        _ => "true",
    });

    object NullTestedTwice(string? owner)
    {
        var text = "SELECT a FROM t WHERE (open";
        if (owner is not null) text += " OR owner = @owner)";
        if (owner == null) text += ")";
        return new NpgsqlCommand(text);
    }

    object Bound(object limit, Filter filter)
    {
        var text = "SELECT a FROM t";
        if (filter is { Tags.Count: > 0, Open: true }) text += " WHERE open";
        if (limit is int rows) text += "LIMIT " + rows; // wrong
        return new NpgsqlCommand(text);
    }

    object Coalesced(bool mine)
    {
        string filter = null;
        if (mine) filter = "owner = @me";
        filter ??= "true";
        return new NpgsqlCommand("SELECT a FROM t WHERE " + filter);
    }

    object NullIsEmpty(bool mine)
    {
        string filter = mine ? "owner = @me" : null;
        return new NpgsqlCommand("SELECT a FROM t WHERE " + filter + " LIMIT 1"); // wrong
    }

    object Jumped(bool all)
    {
        var text = "DELETE FROM t WHERE";
        if (all) goto done;
        text += " open";
    done:
        return new NpgsqlCommand(text + " RETURNING id"); // wrong
    }

    object Caught()
    {
        var text = "SELECT a FROM t";
        try { System.IO.File.Delete("x"); }
        catch (System.IO.IOException) when (text != null) { text += " WHERE WHERE"; } // wrong
        finally { text += " LIMIT 1"; }
        return new NpgsqlCommand(text);
    }

    object Compiled()
    {
        var text = "SELECT a FROM t";
#if DEBUG
        text = "SELECT * FROM (" + text;
#elif TRACE
        text += " LIMIT LIMIT"; // wrong
#endif
#if DEBUG
        text += ") AS x";
#endif
        return new NpgsqlCommand(text);
    }
}
