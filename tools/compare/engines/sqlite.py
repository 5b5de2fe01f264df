"""The SQLite behind Python's `sqlite3`. Statements are compiled and never run."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from ..engine import Answer, Engine, Ruling

LEXEMES = {
    "IDENT": ("a", "b", "t1", "my_name"),
    "QUOTED_IDENT": ('"a b"', "`select`", "[a b]"),
    "INTEGER": ("1", "2", "0x10"),
    "FLOAT": ("1.5", ".5", "1e3"),
    "STRING": ("'z'", "'it''s'"),
    "BLOB": ("x'1F'",),
    "PARAMETER": ("?", "?1", ":a", "@a", "$a"),
}

TOKEN = re.compile(
    r"""(?P<comment> --[^\n]* | /\*.*?(?:\*/|\Z) )
      | [xX]?'(?:[^']|'')*' | "(?:[^"]|"")*" | `(?:[^`]|``)*` | \[[^]]*]
      | (?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\w* | [?:@$]?\w(?:[\w$]|::)*
      | ->> | -> | \|\| | << | >> | <> | [<>=!]= | \S""",
    re.VERBOSE | re.DOTALL,
)

# SQLite's own tests are Tcl scripts that hold their SQL in braces.
TCL_TEST = re.compile(r"^\s*source .*tester\.tcl", re.MULTILINE)
SQL_IN_BRACES = re.compile(
    r"""\{(?=\s*(?:SELECT|VALUES|WITH|INSERT|REPLACE|UPDATE|DELETE|CREATE|ALTER|DROP
      |BEGIN|COMMIT|END|ROLLBACK|SAVEPOINT|RELEASE|PRAGMA|ATTACH|DETACH|EXPLAIN|ANALYZE
      |VACUUM|REINDEX)\b)""",
    re.VERBOSE | re.IGNORECASE,
)
BRACE = re.compile(r"[{}]")

SYNTAX_ERROR = re.compile(
    r'near ".*": syntax error|incomplete input|unrecognized token: ', re.DOTALL
)
# Forms that the parser reads only to refuse them in words of its own.
REFUSED_FORM = re.compile(
    r"(ORDER BY|LIMIT) clause should come after|a JOIN clause is required before"
    r"|unknown table option|syntax error after column name"
)
MISSING_TABLE = re.compile(r"no such table: (?:main\.)?(.+)", re.DOTALL)

# No token. A parser that complains of it has read all that stands before it.
SENTINEL = "\x01"


def braced_sql(script: str) -> Iterator[str]:
    for opening in SQL_IN_BRACES.finditer(script):
        depth = 0
        for brace in BRACE.finditer(script, opening.start()):
            depth += 1 if brace[0] == "{" else -1
            if depth == 0:
                yield script[opening.end() : brace.start()]
                break


def split(script: str) -> Iterator[str]:
    start: int | None = None
    for token in TOKEN.finditer(script):
        if start is None:
            start = None if token["comment"] or token[0] == ";" else token.start()
        elif token[0] == ";" and sqlite3.complete_statement(
            script[start : token.end()]
        ):
            yield script[start : token.start()].rstrip()
            start = None
    if start is not None:
        yield script[start:].rstrip()


def ignore_pragmas(action: int, *_: str | None) -> int:
    """Many pragmas take effect while they are compiled."""
    is_pragma = action == sqlite3.SQLITE_PRAGMA
    return sqlite3.SQLITE_IGNORE if is_pragma else sqlite3.SQLITE_OK


def complaint(statement: str, table: str | None) -> str | None:
    """What SQLite says against a statement in a new database that has only `table`."""
    with closing(sqlite3.connect(":memory:")) as connection:
        try:
            if table is not None:
                name = table.replace('"', '""')
                connection.execute(f'CREATE TABLE "{name}" (only_column)')
            connection.set_authorizer(ignore_pragmas)
            connection(statement)
        except (sqlite3.Error, UnicodeDecodeError) as error:
            return str(error)
    return None


def ruling(statement: str, table: str | None) -> Ruling:
    message = complaint(statement, table)
    if message is None:
        return Ruling(Answer.ACCEPTED)
    if SYNTAX_ERROR.match(message):
        return Ruling(Answer.REJECTED, message)
    if REFUSED_FORM.match(message):
        return Ruling(Answer.UNDECIDED, message)
    at_end = complaint(f"{statement}\n{SENTINEL}", table)
    if at_end == f'unrecognized token: "{SENTINEL}"':
        return Ruling(Answer.ACCEPTED)
    # CREATE TRIGGER and ALTER TABLE look for their table before their end is read.
    missing = MISSING_TABLE.fullmatch(message)
    if missing and table is None:
        return ruling(statement, missing[1])
    return Ruling(Answer.UNDECIDED, message)


class Sqlite(Engine):
    title = f"SQLite {sqlite3.sqlite_version}"
    pack = "sqlite"
    lexemes = LEXEMES
    patterns = ("*.sql", "*.test")

    def statements(self, script: str) -> Iterator[str]:
        script = script.replace("\0", " ")
        for sql in braced_sql(script) if TCL_TEST.search(script) else [script]:
            yield from split(sql)

    def tokens(self, statement: str) -> list[str]:
        return [it[0] for it in TOKEN.finditer(statement) if not it["comment"]]

    def judge(self, statement: str) -> Ruling:
        return ruling(statement, None)


@contextmanager
def start() -> Iterator[Engine]:
    yield Sqlite()
