using System.Diagnostics.CodeAnalysis;

class Markers
{
    // language=SQL
    const string Unused = "SELECT a FROM FROM t"; // wrong

    [StringSyntax(StringSyntaxAttribute.Json)]
    static readonly string Settings = """{"a": 1,, "b": 2}"""; // wrong

    [InjectedLanguage("T-SQL")]
    static void Run(int timeout, string text) { }

    static void Load(string name, [StringSyntax("json")] string content) { }
    static void Match([StringSyntax(StringSyntaxAttribute.Regex)] string pattern) { }
    static void Compute([InjectedLanguage("calc")] string formula) { }

    void Use()
    {
        Run(1, "SELECT TOP 1 a FROM t");
        Run(1, "SELECT a FROM t ORDER BY a LIMIT 1"); // wrong
        Load("not JSON", "[1, 2]");
        Load("not JSON", "[1 2]"); // wrong
        Match("(((");
        Compute("1 + * 2"); // wrong
        var inline = /*lang=json,strict*/ "{1: 2}"; // wrong
        System.Console.Write(/* lang=json */ "[,]"); // wrong
        // language=SQL
        System.Console.Write("DELETE FROM t WHERE WHERE"); // wrong
        // language=SQL prefix="SELECT a FROM t "
        var fragment = "WHERE a = 1";
    }
}
