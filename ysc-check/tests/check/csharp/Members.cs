using System;
using System.Data.Common;
using static Shop.Data.Names;

namespace Shop.Data;

static class Names
{
    public const string Items = "item";
    public const string Select = $"SELECT id FROM {Items} ";
}

static class Connections
{
    public static DbCommand Prepare(this DbConnection db, string text, params object[] values)
    {
        var command = db.CreateCommand();
        command.CommandText = text;
        return command;
    }
}

abstract class Store
{
    protected abstract string Table { get; }
    protected string Count => $"SELECT count(*) FROM {Table}";
    protected string InSchema(Func<string, string> template) => template(Environment.UserName);
}

partial class Items : Store
{
    protected override string Table => "item";
    string Open { get; } = "WHERE open = = 1"; // wrong
    string Newest { get { return "ORDER BY made DESC"; } }
}

partial class Items
{
    void Read(DbConnection db, bool open)
    {
        db.Prepare(Count);
        db.Prepare(Names.Select + Newest);
        db?.Prepare(Select + this.Open);
        Connections.Prepare(db, Select + "WHERE ORDER BY id"); // wrong
        db.Prepare(InSchema(static schema => $"SELECT id FROM {schema}.item GROUP id")); // wrong
        db.Prepare(Select + Filter());

        string Filter() => open ? "WHERE open = 1" : "WHERE open IS IS NULL"; // wrong
    }
}
