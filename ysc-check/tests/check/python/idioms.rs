//! The ways in which Python programs build queries.

use super::{check, check_files};

/// `body` is that of a function with a connection `db` and some unknown parameters.
#[track_caller]
fn sqlite(body: &str) {
    let lines: Vec<_> = body.lines().map(|line| format!("    {line}\n")).collect();
    let head =
        "import io, re, sqlite3, textwrap\ndef f(db: sqlite3.Connection, a, b, items, n: int):\n";
    check(&format!("{head}{}", lines.concat()));
}

#[test]
fn literals() {
    sqlite(
        r#"
db.execute('SELECT a ' "FROM t " '''WHERE b = 'x' ''' u"AND c = 1")
db.execute("SELECT a FROM t"
           "WHERE b = 1")  # wrong
db.execute("SELECT a\nFROM\tt WHERE b = \'x\' AND c = \x27y\047 \
    AND d = \u0031")
db.execute(r"SELECT a FROM t WHERE b LIKE 'x\_' ESCAPE '\'")
db.execute(R"SELECT a\nFROM t")  # wrong
db.execute(b"SELECT a FROM t".decode())
db.execute(rf"SELECT {a} FROM t WHERE b = '{{\d}}' LIMIT {n:d}")
db.execute(f"SELECT {a!r} FROM {b:>{n}}")
db.execute(f"SELECT a FROM t LIMIT{n}")
db.execute(f"SELECT a FROM t WHERE b = 1 LIMIT{n}")  # wrong
db.execute(f"SELECT {"a" if a else 'b'} FROM t")
db.execute(f"""SELECT a FROM t
    {'WHERE a' if a else ''}
    {'AND b' if b else ''}""")  # wrong
"#,
    );
}

#[test]
fn formatting() {
    sqlite(
        r#"
db.execute("SELECT %s FROM %s LIMIT %d" % ("a", a, n))
db.execute("SELECT %(c)s FROM t WHERE %(c)s LIKE 'x%%'" % {"c": "a"})
db.execute("SELECT %(c)s FROM t" % dict(c="a,"))  # wrong
db.execute("SELECT {} FROM {}".format("a", b))
db.execute("SELECT {1} FROM {0}".format("t", "a,"))  # wrong
db.execute("SELECT a FROM t {tail}".format(tail="WHERE"))  # wrong
db.execute("SELECT {c} FROM {t}".format(**{"c": "a", "t": "t"}))
db.execute("SELECT {c} FROM {t}".format(**items))
db.execute("SELECT {} FROM {}".format(*items))
db.execute("SELECT {c} FROM t".format_map({"c": "a,"}))  # wrong
db.execute("SELECT %s FROM %s" % items)
db.execute("SELECT {c} FROM t".format(**locals()))
db.execute("SELECT a FROM t WHERE b IN (%s)" % ",".join("?" for _ in items))
sql = "SELECT a FROM %s WHERE %%s"
sql %= "t"
db.execute(sql % "b = 1")
"#,
    );
}

#[test]
fn lists_of_placeholders() {
    sqlite(
        r#"
db.execute("SELECT a FROM t WHERE b IN (" + ", ".join(["?"] * len(items)) + ")")
db.execute("SELECT a FROM t WHERE b IN (" + ("?," * len(items))[:-1] + ")")
db.execute("SELECT a FROM t WHERE b IN (" + ("?, " * len(items)).rstrip(", ") + ")")
db.execute("SELECT a FROM t WHERE b IN (?" + ", ?" * (len(items) - 1) + ")")
db.execute("SELECT a FROM t WHERE b IN (" + "?, " * len(items) + ")")  # wrong
db.execute("SELECT a FROM t WHERE b IN (" + " ".join("?" * len(items)) + ")")  # wrong
db.execute("SELECT a FROM t WHERE b IN (%s)" % ",".join(map(str, items)))
db.execute("INSERT INTO t VALUES " + ", ".join("(?, ?)" for _ in range(n)))
db.execute("INSERT INTO t VALUES (" + ", ".join(f"?{i + 1}" for i in range(3)) + ")")
"#,
    );
}

#[test]
fn comprehensions() {
    sqlite(
        r#"
db.execute("UPDATE t SET " + ", ".join(f"{k} = ?" for k in items.keys()))
db.execute("UPDATE t SET " + ", ".join([k + " = :" + k for k, v in items.items()]))
db.execute("UPDATE t SET " + " ".join(f"{k} = ?" for k in ("a", "b")))  # wrong
db.execute("SELECT " + ", ".join(f"{t}.{c}" for t in ("x", "y") for c in ["a", "b"]) + " FROM x, y")
db.execute("SELECT a FROM t WHERE " + " AND ".join(c for c in ("a", "", None, "b") if c))
db.execute("SELECT a FROM t WHERE " + " AND ".join(filter(None, ["a", "b" if b else ""])))
db.execute("SELECT a FROM t WHERE " + " AND ".join(["a", "b" if b else ""]))  # wrong
db.execute("SELECT " + ", ".join(sorted({"a", "b"})) + " FROM t")
db.execute("SELECT " + ", ".join(["a", *items, "b"]) + " FROM t")
db.execute("SELECT " + ", ".join(f"{k} AS {v}" for k, v in zip(a, b)) + " FROM t")
"#,
    );
}

#[test]
fn clauses_in_a_list() {
    sqlite(
        r#"
where = []
if a:
    where.append("a = ?")
if b is not None:
    where += ["b = ?"]
db.execute("SELECT a FROM t" + (" WHERE " + " AND ".join(where) if where else ""))
db.execute("SELECT a FROM t WHERE " + (" AND ".join(where) or "1"))
db.execute("SELECT a FROM t WHERE " + " AND ".join(where or ["1"]))
db.execute("SELECT a FROM t WHERE " + " AND ".join(where))  # wrong
if len(where) > 0:
    db.execute("SELECT a FROM t WHERE " + " AND ".join(where))
if not where:
    return
db.execute("SELECT a FROM t WHERE " + " AND ".join(where))
"#,
    );
}

#[test]
fn loops() {
    sqlite(
        r#"
sql = "SELECT "
for i, item in enumerate(items):
    if i > 0:
        sql += ", "
    sql += "f(?)"
db.execute(sql + " FROM t")
sql = "UPDATE t SET "
for item in items:
    sql += f"{item} = ?, "
db.execute(sql[:-2] + " WHERE a")
db.execute(sql.removesuffix(", "))
db.execute(sql[:-1] + " WHERE a")  # wrong
sql, word = "SELECT a FROM t", " WHERE "
while a.more():
    sql += word + "b = ?"
    word = " OR "
db.execute(sql)
for table in ("t", "u"):
    db.execute("DELETE FROM " + table)
for item in items:
    if item:
        tail = "WHERE a"
        break
else:
    tail = "WHERE"  # wrong
db.execute("DELETE FROM t " + tail)
"#,
    );
}

#[test]
fn tuples_and_dictionaries() {
    sqlite(
        r#"
test, order = ("a < ?", "DESC") if a else ("a > ?", "ASC")
db.execute(f"SELECT a FROM t WHERE {test} ORDER BY a {order}")
first, *middle, last = "SELECT", "a", "b", "FROM t"
db.execute(" ".join([first, ", ".join(middle), last]))
orders = {"new": "a DESC", "old": "a ASC", "odd": "a ASC DESC"}  # wrong
db.execute("SELECT a FROM t ORDER BY " + orders[a])
good = {"new": "a DESC", "old": "a"}
db.execute("SELECT a FROM t ORDER BY " + good.get(a, "b"))
parts = {}
parts["where"] = "WHERE a" if a else ""
parts.update(limit="LIMIT 1")
db.execute("SELECT a FROM t {where} {limit}".format(**parts))
if (tail := "WHERE a" if b else ""):
    db.execute("SELECT a FROM t " + tail + " AND b")
"#,
    );
}

#[test]
fn matching() {
    sqlite(
        r#"
match a:
    case "new" | "recent":
        order = "a DESC"
    case 1:
        order = "a DESC,"  # wrong
    case _:
        raise ValueError(a)
db.execute("SELECT a FROM t ORDER BY " + order)
match (a, b):
    case (None, None):
        tail = ""
    case (None, x) if x > 0:
        tail = "WHERE b"
    case [Point(x=0), *_] | {"key": _}:
        tail = "WHERE WHERE"  # wrong
    case other:
        tail = "WHERE a AND b"
db.execute("SELECT a FROM t " + tail)
"#,
    );
}

#[test]
fn exceptions_and_exits() {
    sqlite(
        r#"
try:
    tail = "LIMIT %d" % int(a)
except ValueError as error:
    tail = "LIMIT"  # wrong
finally:
    db.execute("COMMIT")
db.execute("SELECT a FROM t " + tail)
test = ""
if a:
    test = "a = 1"
elif b:
    test = "b = 1"
else:
    assert False
db.execute("SELECT a FROM t WHERE " + test)
"#,
    );
}

#[test]
fn conditions_that_belong_together() {
    sqlite(
        r#"
sql = "SELECT a FROM t"
if a is not None:
    sql += " WHERE (a = ?"
if a is not None:
    sql += ")"
db.execute(sql)
sql = "SELECT "
if isinstance(b, str):
    sql += "lower("
sql += "a"
if isinstance(b, str):
    sql += ")"
db.execute(sql)
sql = "SELECT a FROM t"
if a or b:
    sql += " WHERE "
if a:
    sql += "a"
if a and b:
    sql += " AND "
if b:
    sql += "b"
db.execute(sql)
"#,
    );
}

#[test]
fn buffers_and_text_functions() {
    sqlite(
        r#"
out = io.StringIO()
out.write("SELECT a")
print(" FROM", "t", file=out)
db.execute(out.getvalue())
with io.StringIO() as out:
    out.write("SELECT a,")
    out.write(" FROM t")  # wrong
    db.execute(out.getvalue())
db.execute(textwrap.dedent("""\
    SELECT a
    FROM t WHERE
    ORDER BY a""").strip())  # wrong
db.execute("select a from $T".replace("$T", "t").upper())
db.execute(" ".join("SELECT a\n   FROM t".split()))
db.execute(re.sub(r"\s+", " ", "SELECT a\n   FROM t"))
for statement in "DELETE FROM t; DELETE FROM u".split(";"):
    db.execute(statement)
"#,
    );
}

#[test]
fn nested_functions() {
    sqlite(
        r#"
sql = "SELECT a FROM t"
def add(test):
    nonlocal sql
    sql += " WHERE " + test
add("a")
db.execute(sql)
quote = lambda name: '"' + name + '"'
db.execute("SELECT " + quote("a") + " FROM t")
def tests():
    yield "a = 1"
    if b:
        yield from ["b = 1", "c = 1"]
db.execute("SELECT a FROM t WHERE " + " AND ".join(tests()))
db.execute("SELECT a FROM t WHERE " + ", ".join(tests()))  # wrong
late = "SELECT a, FROM t"  # wrong
def transaction(cursor):
    cursor.execute(late)
a.run(transaction)
"#,
    );
}

#[test]
fn classes() {
    check(
        r#"
import sqlite3
from dataclasses import dataclass

class Base:
    TABLE = "t"
    SELECT = "SELECT a FROM " + TABLE
    tail = ""

    def __init__(self, path):
        self.db = sqlite3.connect(path)
        self.order = " ORDER a"  # wrong

    @property
    def columns(self):
        return "a, b"

    @staticmethod
    def equal(column):
        return f"{column} = ?"

    @classmethod
    def deletion(cls):
        return f"DELETE FORM {cls.TABLE}"  # wrong

    def run(self, sql, *values):
        return self.db.execute(sql, values)

    def test(self):
        raise NotImplementedError

    def all(self):
        self.run(self.SELECT + self.order)
        self.run(f"SELECT {self.columns} FROM t WHERE {Base.equal('a')}")
        self.run(Base.deletion())
        self.run(f"SELECT a FROM t WHERE {self.test()}")
        self.run(f"SELECT a FROM t WHERE {self.tail}")

class Child(Base):
    tail = "b"

    def __init__(self):
        super().__init__("file")

    def test(self):
        return "a"

    def one(self):
        super().run("SELECT a FROM t WHERE a = %s")  # wrong
        Base.run(self, "SELECT FROM t")  # wrong

@dataclass
class Filter:
    test: str = ""

    def run(self, db: sqlite3.Connection):
        db.execute("SELECT a FROM t WHERE " + self.test)
"#,
    );
}

#[test]
fn a_builder_object() {
    check(
        r#"
import sqlite3

class Query:
    def __init__(self, table):
        self.sql = "SELECT a FROM " + table
        self.tests = []

    def where(self, test):
        self.tests.append(test)
        return self

    def build(self):
        if self.tests:
            return self.sql + " WHERE " + " AND ".join(self.tests)
        return self.sql

def f(db: sqlite3.Connection):
    db.execute(Query("t").where("a").where("b").build())
"#,
    );
}

#[test]
fn scripts_and_globals() {
    check(
        r#"
import sqlite3, sys

db = sqlite3.connect("file")
cursor = db.cursor()
sql = "SELECT a FROM t"
if len(sys.argv) > 1:
    sql += " WHERE"  # wrong
rows = cursor.execute(sql)
LIST = "SELECT a, FROM t"  # wrong
if sys.flags.debug:
    ORDER = "a"
else:
    ORDER = "b"
table = ""

def choose(name):
    global table
    table = name

def main():
    cursor.execute(LIST)
    cursor.execute("SELECT a FROM t ORDER BY " + ORDER)
    cursor.execute("SELECT a FROM " + table)

if __name__ == "__main__":
    sys.exit(main())
"#,
    );
}

#[test]
fn imports() {
    check_files(&[
        ("src/shop/__init__.py", "from .names import TABLE\n"),
        (
            "src/shop/names.py",
            r#"
TABLE = "order"  # wrong
def limit(*, count=10):
    return f" LIMT {count}"  # wrong
"#,
        ),
        (
            "src/shop/db/core.py",
            r#"
import sqlite3
from contextlib import closing, contextmanager

@contextmanager
def cursor():
    with closing(sqlite3.connect("file")) as db:
        yield db.cursor()

def query(sql, values=()):
    with cursor() as it:
        return it.execute(sql, values).fetchall()
"#,
        ),
        (
            "src/shop/db/orders.py",
            r#"
import shop.names
from shop import TABLE as NAME
from . import core
from ..names import *
from .core import query

def f():
    query("SELECT a FROM " + NAME)
    core.query(sql="SELECT a FROM t x" + limit(count=1))
    with core.cursor() as it:
        it.execute(f"SELECT a FROM [{shop.names.TABLE}] WHERE a = %s")  # wrong
"#,
        ),
    ]);
}

#[test]
fn markers() {
    check(
        r#"
# language=SQL
LIST = "SELECT a, FROM t"  # wrong
OTHER = "SELECT a, FROM t"

def f(send):
    # language=SQL
    sql = """SELECT a FROM t WHERE a = %s AND AND b"""  # wrong
    send(
        # language=JSON
        body='{"a": 1,}',  # wrong
    )
    send(  # language=calc
        "1 + * 2"  # wrong
    )
    # language=RegExp
    send("a(")
    # language=SQL
    return "SELECT a FROM t WHERE"  # wrong
"#,
    );
}
