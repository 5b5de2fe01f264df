#:package Npgsql@9.0.0
using Npgsql;

class Newer
{
#line 2 "..\Pages\Newer.cshtml"
    void Run(NpgsqlCommand? command, string field, string partial)
    {
        partial = string.Join(", ", [field, "b"]);
        command?.CommandText = $"SELECT {partial}, FROM t"; // wrong
    }
}
