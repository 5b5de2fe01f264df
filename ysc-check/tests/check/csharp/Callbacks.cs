using System;
using System.Data.Common;
using Dapper;

class Storage
{
    public T Use<T>(DbConnection shared, Func<DbConnection, T> work) => work(shared);
}

class Callbacks(Storage storage)
{
    int Right() => storage.Use(null, db => db.Execute("DELETE FROM job WHERE done = 1"));

    int Wrong() => storage.Use(null, db => db.Execute("DELETE FROM job WHERE = 1")); // wrong
}
