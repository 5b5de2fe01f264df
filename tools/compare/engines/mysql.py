"""MariaDB in its default SQL mode. Statements are prepared and never run."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..engine import Answer, Engine, Ruling
from ._mariadb_server import Server

LEXEMES = {
    "IDENT": ("a", "b", "t1", "my_name"),
    "QUOTED_IDENT": ("`a b`", "`select`"),
    "DOTTED_NAME": ("t1.a", "t1.key"),
    "INTEGER": ("1", "2"),
    "INTEGER_AND_DOTS": ("1..",),
    "FLOAT": ("1.5", ".5", "1e3"),
    "STRING": ("'z'", '"z"', r"'it\'s'"),
    "NATIONAL_STRING": ("N'z'",),
    "BITS": ("0x41", "X'41'", "b'1'"),
    "INTRODUCER": ("_latin1", "_binary"),
    "USER_VARIABLE": ("@a", "@`a b`"),
    "SYSTEM_VARIABLE": ("@@sql_mode",),
    "NULL_MARK": (r"\N",),
}

QUOTED = r"""'(?:[^'\\]|\\.|'')*' | "(?:[^"\\]|\\.|"")*" | `(?:[^`]|``)*`"""
COMMENT = r"\#[^\n]* | --(?=\s)[^\n]* | /\*(?!M?!).*?\*/"
TOKEN = re.compile(
    rf"""(?P<comment> {COMMENT} ) | /\*M?!.*?\*/ | [xXbBnN@]?(?:{QUOTED})
      | (?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\w$]) | @{{0,2}}[\w$]+(?:\.[\w$]+)*
      | <=> | ->> | -> | \|\| | && | << | >> | <> | [<>:!]= | \\N | \S""",
    re.VERBOSE | re.DOTALL,
)

# These are built-in functions only right before their bracket.
SPACED_CALL = re.compile(
    r"""\b(BIT_AND|BIT_OR|BIT_XOR|CAST|COUNT|CURDATE|CURTIME|DATE_ADD|DATE_SUB|EXTRACT
      |GROUP_CONCAT|MAX|MID|MIN|NOW|POSITION|STD|STDDEV|STDDEV_POP|STDDEV_SAMP|SUBSTR
      |SUBSTRING|SUM|TRIM|VARIANCE|VAR_POP|VAR_SAMP|ADDDATE|SUBDATE|JSON_ARRAYAGG
      |JSON_OBJECTAGG|CUME_DIST|DENSE_RANK|FIRST_VALUE|LAG|LEAD|MEDIAN|NTH_VALUE|NTILE
      |PERCENT_RANK|PERCENTILE_CONT|PERCENTILE_DISC|RANK)[ ]\(""",
    re.VERBOSE | re.IGNORECASE,
)

# What the clients `mysql` and `mysqltest` read themselves, between statements.
CLIENT_LINE = re.compile(
    r"""\s+
      | (?:--\s*)? delimiter \s+ (?P<delimiter> \S+ ) [^\n]*
      | (?:--\s*)? (?:perl|write_file|append_file)\b .*? \nEOF
      | (?: \# | -- | [{}] | (?:if|while)\s*\([\s!]*[$`] ) [^\n]*""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
CLIENT_COMMAND = re.compile(
    r"(let|echo|eval|error|connect|connection|disconnect|source|send|reap|sleep|inc|dec"
    r"|exec|[a-z]+_\w+)\b",
    re.IGNORECASE,
)

SYNTAX_ERRORS = (1064, 1149)
# The statement was parsed, but is of a kind that cannot be prepared.
UNSUPPORTED = 1295

# No token. A parser that complains of it has read all that stands before it.
SENTINEL = "\x01"
AT_SENTINEL = re.compile(r"near '(\x01|\\0001)' at line")


def statement_end(script: str, start: int, delimiter: str) -> int:
    pieces = rf"(?P<end> {re.escape(delimiter)} ) | {QUOTED} | {COMMENT}"
    found = re.compile(pieces, re.VERBOSE | re.DOTALL).finditer(script, start)
    return next((it.start() for it in found if it["end"]), len(script))


class MariaDb(Engine):
    pack = "mysql"
    lexemes = LEXEMES
    patterns = ("*.sql", "*.test")

    def __init__(self, server: Server) -> None:
        self.server = server
        self.title = f"MariaDB {server.version()}"

    def statements(self, script: str) -> Iterator[str]:
        at, delimiter = 0, ";"
        while at < len(script):
            if line := CLIENT_LINE.match(script, at):
                # `mysqltest` ends the command with the old delimiter, and `mysql` does not.
                if new := line["delimiter"]:
                    keeps_end = line[0].startswith("--")
                    delimiter = new if keeps_end else new.removesuffix(delimiter) or new
                at = line.end()
                continue
            end = statement_end(script, at, delimiter)
            statement = script[at:end].rstrip()
            if statement and not CLIENT_COMMAND.match(statement):
                yield statement
            at = end + len(delimiter)

    def tokens(self, statement: str) -> list[str]:
        return [it[0] for it in TOKEN.finditer(statement) if not it["comment"]]

    def respaced(self, text: str) -> str:
        return SPACED_CALL.sub(r"\1(", text)

    def judge(self, statement: str) -> Ruling:
        number, message = self.server.prepare(statement)
        if number in (0, UNSUPPORTED):
            return Ruling(Answer.ACCEPTED)
        if number in SYNTAX_ERRORS:
            return Ruling(Answer.REJECTED, message.rpartition("syntax to use ")[2])
        _, at_end = self.server.prepare(f"{statement}\n{SENTINEL}")
        if AT_SENTINEL.search(at_end):
            return Ruling(Answer.ACCEPTED)
        return Ruling(Answer.UNDECIDED, message)


@contextmanager
def start() -> Iterator[Engine]:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder))
        try:
            server.start()
            yield MariaDb(server)
        finally:
            server.stop()
