using Npgsql;

class CutByDirectives
#if !LEGACY
    : System.IDisposable
#endif
{
#if !LEGACY
    async System.Threading.Tasks.Task Run(NpgsqlConnection db) {
#else
    void Run(NpgsqlConnection db) {
#endif
        new NpgsqlCommand("SELECT a FROM FROM t", db); // wrong
    }

    object Other() =>
#if FAST
        new NpgsqlCommand("SELECT 1");
#else
        null;
#endif
}
