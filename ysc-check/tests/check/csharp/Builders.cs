using System.Collections.Generic;
using System.Globalization;
using System.Text;
using Microsoft.Data.SqlClient;

class Builders
{
    SqlCommand RemovedComma(string[] columns)
    {
        var text = new StringBuilder("SELECT ", 100);
        foreach (var column in columns) text.AppendFormat("[{0}], ", column);
        text.Remove(text.Length - 2, 2).AppendLine().Append("FROM t");
        return new(text.ToString());
    }

    SqlCommand Shortened(int count)
    {
        StringBuilder text = new();
        text.Append("INSERT t VALUES ");
        for (var i = 0; i < count; i++) text.Append($"(@a{i}, @b{i}),");
        text.Length--;
        return new SqlCommand(text.ToString());
    }

    SqlCommand Trimmed(List<int> ids)
    {
        var list = "";
        foreach (var id in ids) list += id + ", ";
        return new SqlCommand("DELETE t WHERE id IN (" + list.TrimEnd(',', ' ') + ")");
    }

    SqlCommand Sliced(List<int> ids)
    {
        var list = "";
        foreach (var id in ids) list += $"id = {id} OR ";
        return new SqlCommand($"DELETE t WHERE {list[..^4]}");
    }

    SqlCommand Cut(Dictionary<string, int> values)
    {
        var text = "UPDATE t SET ";
        foreach (var pair in values) text += pair.Key + " = " + pair.Value + ",";
        return new SqlCommand(text.Substring(0, text.Length - 1) + " WHERE id = 1");
    }

    SqlCommand ReplacedInPlace(bool all)
    {
        var text = new StringBuilder("SELECT a FROM t %where%");
        text.Replace("%where%", all ? "" : "WHERE b = 1");
        text.Insert(0, "SET NOCOUNT ON; ");
        return new SqlCommand(text.ToString());
    }

    SqlCommand ResultOfReplaceIsLost()
    {
        var text = "SELECT a FROM t WHERE b = %value%"; // wrong
        text.Replace("%value%", "1");
        return new SqlCommand(text);
    }

    SqlCommand Separated(string[] columns)
    {
        var text = new StringBuilder();
        foreach (var column in columns)
        {
            if (text.Length > 0) text.Append(", ");
            text.Append('[').Append(column).Append(']');
        }
        return new SqlCommand(string.Format(CultureInfo.InvariantCulture, "SELECT {0} FROM t", text));
    }

    SqlCommand CommaLeft(int[] ids)
    {
        var text = new StringBuilder("DELETE t WHERE id IN (");
        for (int i = 0; i < ids.Length; ++i) text.Append(ids[i]).Append(',');
        return new SqlCommand(text.Append(')').ToString()); // wrong
    }

    SqlCommand NotAfterTheLast(int[] ids)
    {
        var text = new StringBuilder("DELETE t WHERE id IN (");
        for (int i = 0; i < ids.Length; i++)
        {
            text.Append("@p").Append(i);
            if (i != ids.Length - 1) text.Append(',');
        }
        return new SqlCommand(text + ")");
    }

    SqlCommand Formatted(int top) =>
        new SqlCommand(string.Format("SELECT TOP {0} a FROM {1} ORDER a", top, "t")); // wrong

    SqlCommand Concatenated() =>
        new SqlCommand(string.Concat("SELECT a FROM t ", "WHERE ", "AND b = 1").ToUpperInvariant()); // wrong

    static void AddFilter(StringBuilder text, ref bool first, string filter)
    {
        text.Append(first ? " WHERE " : " AND ").Append(filter);
        first = false;
    }

    SqlCommand ByHelper(int? owner, string name)
    {
        var text = new StringBuilder("SELECT a FROM t");
        var first = true;
        if (owner.HasValue) AddFilter(text, ref first, "owner = " + owner.Value);
        if (!string.IsNullOrEmpty(name)) AddFilter(text, ref first, "name = @name");
        return new SqlCommand(text.ToString());
    }
}
