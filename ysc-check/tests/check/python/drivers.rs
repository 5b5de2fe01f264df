//! Which calls are hotspots, and with which dialect and placeholders.

use super::{check, has_no_site};

#[test]
fn sqlite() {
    check(
        r#"
import aiosqlite
from sqlite3 import connect

def f():
    with connect("file") as db:
        db.execute("SELECT ?, ?2, :a, @b, $c")
        db.cursor().executemany("INSERT INTO t VALUES (%s)", [])  # wrong
        db.executescript("DELETE FROM t; DELETE u;")  # wrong

async def g():
    async with aiosqlite.connect("file") as db:
        async with db.execute("SELECT TOP 1 a FROM t") as rows:  # wrong
            pass
"#,
    );
}

#[test]
fn psycopg() {
    check(
        r#"
import psycopg2
from psycopg2 import sql
from psycopg2.extras import execute_values

def f(table, columns):
    with psycopg2.connect("") as db, db.cursor() as it:
        it.execute("SELECT a %% 2, b ? 'key' FROM t WHERE c = %s AND d IN %s", (1, (2, 3)))
        it.execute("SELECT a FROM t WHERE b = %s", *columns)
        it.execute("SELECT a % 2 FROM t WHERE b LIKE 'x%'")
        it.execute("SELECT a FROM t WHERE b = ?", [1])  # wrong
        it.execute("SELECT a FROM t WHERE b = %s")  # wrong
        it.execute(sql.SQL("SELECT {} FROM {t} WHERE a = {v}").format(
            sql.SQL(", ").join(map(sql.Identifier, columns)),
            t=sql.Identifier("public", table), v=sql.Placeholder()), [1])
        it.execute(sql.SQL("SELECT a FROM {} LIMIT {}").format(sql.Identifier(table), sql.Literal(1)))
        it.execute(sql.SQL("SELECT {}, FROM t").format(sql.Identifier(table)))  # wrong
        execute_values(it, "INSERT INTO t (a, b) VALUES %s", [])
        execute_values(it, "INSERT INTO t (a, b) VALUE %s", [])  # wrong
        it.copy_expert("COPY t FROM STDIN WITH CSV", table)
"#,
    );
}

#[test]
fn asyncpg() {
    check(
        r#"
import asyncpg

async def f():
    pool = await asyncpg.create_pool()
    async with pool.acquire() as db:
        await db.fetchrow("SELECT a FROM t WHERE b = $1::int", 1)
        await db.fetch("SELECT a FROM t WHERE b = %s", 1)  # wrong
"#,
    );
}

#[test]
fn mysql_sql_server_and_oracle() {
    check(
        r#"
import MySQLdb, mysql.connector, oracledb, pymssql, pymysql, pyodbc

def f(values):
    pymysql.connect().cursor().execute("SELECT `a` FROM t WHERE b IN %s LIMIT %s, %s", values)
    MySQLdb.connect().cursor().execute("SELECT a::int FROM t")  # wrong
    mysql.connector.connect().cursor().execute("SELECT a FROM t WHERE b = %(b)s", values)
    pymssql.connect().cursor().execute("SELECT TOP 1 [a] FROM t WHERE b = %d", values)
    pymssql.connect().cursor().execute("SELECT a FROM t WHERE b LIMIT 1")  # wrong
    pyodbc.connect("").execute("{CALL p (?, ?)}", values)
    pyodbc.connect("").execute("SELECT a FROM t WHERE b = %s", values)  # wrong
    oracledb.connect().cursor().execute("SELECT :1, :name FROM dual", values)
    oracledb.connect().cursor().execute("SELECT `a` FROM dual", values)  # wrong
"#,
    );
}

#[test]
fn sqlalchemy_and_pandas() {
    check(
        r#"
import pandas as pd
import sqlalchemy as sa
from alembic import op

def f(db, query):
    db.execute(sa.text("SELECT a::int FROM t WHERE b = :b AND c IN :all"))
    db.execute(sa.text("SELECT a, FROM t"))  # wrong
    db.exec_driver_sql("SELECT a FROM t WHERE b = %(b)s AND")  # wrong
    query.where(sa.text("a > 1")).order_by(sa.text("b DESC"))
    op.execute("UPDATE t SET a = 1, WHERE b")  # wrong
    pd.read_sql("orders", db)
    pd.read_sql_query("SELECT a FROM t WHERE WHERE", db)  # wrong
"#,
    );
}

#[test]
fn django() {
    check(
        r#"
from django.db import connection, migrations
from django.db.models.expressions import RawSQL

def f(Person):
    with connection.cursor() as it:
        it.execute("SELECT a FROM t WHERE b = %s AND c LIKE 'x%%'", [1])
        it.execute("SELEKT a FROM t")  # wrong
    Person.objects.raw("SELECT * FROM person WHERE name = %(name)s OR", {})  # wrong
    Person.objects.annotate(a=RawSQL("b + %s", [1]))

class Migration(migrations.Migration):
    operations = [
        migrations.RunSQL("CREATE INDEX i ON t (a,)", migrations.RunSQL.noop),  # wrong
        migrations.RunSQL([("INSERT INTO t VALUES (%s)", ["x"]), "DELETE FROM t"]),
    ]
"#,
    );
}

#[test]
fn an_unknown_cursor_may_use_any_placeholder() {
    check(
        r#"
import asyncio

async def f(cursor, values):
    cursor.execute("SELECT a FROM t WHERE b = ? AND c LIKE 'x%'", values)
    cursor.execute("SELECT a FROM t WHERE b = %s AND c IN %(c)s", values)
    cursor.execute("SELECT a FROM t WHERE b = :b AND c = $1 AND d % 2 = 0", values)
    cursor.execute("SELECT a FROM t WHERE b = ? AND", values)  # wrong
    await asyncio.to_thread(cursor.execute, "SELECT a, FROM t")  # wrong
"#,
    );
}

#[test]
fn the_only_driver_of_a_file_is_that_of_its_unknown_cursors() {
    check(
        r#"
import sqlite3

def f(cursor):
    cursor.execute("SELECT a FROM t WHERE b = %s", [1])  # wrong
"#,
    );
    check(
        r#"
import psycopg2, sqlite3

def f(old, new):
    old.execute("SELECT a FROM t WHERE b = ?", [1])
    new.execute("SELECT a::int FROM t WHERE b = %s", [1])
"#,
    );
}

#[test]
fn look_alikes_are_no_sites() {
    has_no_site(
        r#"
import redis, subprocess

class Shell:
    def execute(self, command):
        subprocess.run(command, shell=True)

def f(shell: Shell, anything, text):
    shell.execute("select x from menu; do")
    redis.Redis().pipeline().execute("SELECT 0")
    anything.execute()
    anything.execute(text)
    anything.execute("ls -l")
    anything.execute("SET key value EX 10")
    anything.execute("query { user(id: 1) { name } }")
    anything.execute("MATCH (n:Person) WHERE n.a = $a RETURN n")
    anything.execute("SELECT a FROM t WHERE b = %s ALLOW FILTERING")
"#,
    );
    has_no_site(
        r#"
from cassandra.cluster import Cluster

def f(session):
    session.execute("UPDATE t SET tags = tags + {'a'} WHERE id = 1")
    Cluster().connect().execute("INSERT INTO t (a) VALUES (1) IF NOT EXISTS")
"#,
    );
    has_no_site("import duckdb\nduckdb.connect().execute('SELECT * EXCLUDE (a) FROM t')\n");
}

#[test]
fn a_driver_that_fills_in_values_may_do_so_where_only_a_literal_can_stand() {
    let verdict = |driver: &str| {
        let call = "connect().cursor().execute('CREATE SEQUENCE s START WITH %s', [1])";
        let source = format!("import {driver}\n{driver}.{call}\n");
        crate::support::sites(&crate::support::check("", &[("main.py", &source)]))
    };
    assert_eq!(verdict("psycopg2"), ["postgresql unproved"]);
    assert_eq!(verdict("psycopg"), ["postgresql invalid"]);
}
