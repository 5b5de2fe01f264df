"""PostgreSQL's own parser, as the package pglast wraps it. It needs no server."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ..engine import Answer, Engine, Ruling, install

LEXEMES = {
    "IDENT": ("a", "b", "t1", "my_name"),
    "QUOTED_IDENT": ('"a b"', '"select"'),
    "UNICODE_IDENT": ('U&"a"',),
    "INTEGER": ("1", "2", "0x10", "2_0"),
    "FLOAT": ("1.5", ".5", "1e3"),
    "STRING": ("'z'", "$$z$$", "E'z'"),
    "UNICODE_STRING": ("U&'a'",),
    "BIT_STRING": ("B'01'", "X'1F'"),
    "PARAMETER": ("$1",),
    "OPERATOR_SIGN": ("||", "->>", "@>", "~"),
}

# What psql looks at to find the end of a statement.
PIECE = re.compile(
    r"""(?P<comment> --[^\n]* )
      | (?P<command> \\[^;:\n][^\n]* )
      | [eE]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*"
      | (?P<tag> \$(?:[^\W\d]\w*)?\$ ) .*? (?P=tag)
      | \w[\w$]* | /\* | \\; | \S""",
    re.VERBOSE | re.DOTALL,
)
PARAMETER = re.compile(r"(?<![\w$])\$\d+(\w*)")
COMMENT_MARK = re.compile(r"/\*|\*/")
SENDING_COMMAND = re.compile(r"\\(g|gx|gset|gexec|gdesc|crosstabview|watch)\b")
COPY_IN = re.compile(r"\\?copy\b.*\bfrom\s+stdin\b", re.IGNORECASE | re.DOTALL)
END_OF_ROWS = re.compile(r"^\\\.$", re.MULTILINE)

# The lexer and the grammar end their messages so. Other checks of the parser do not.
SYNTAX_ERROR = re.compile(r' at or near "| at end of input')


def comment_end(script: str, start: int) -> int:
    depth = 0
    for mark in COMMENT_MARK.finditer(script, start):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return len(script)


class PostgreSql(Engine):
    pack = "postgresql"
    lexemes = LEXEMES

    def __init__(self) -> None:
        self.parser = install("pglast==8.9", "pglast.parser")
        major, minor = self.parser.get_postgresql_version()
        self.title = f"PostgreSQL {major}.{minor}"

    def statements(self, script: str) -> Iterator[str]:
        start: int | None = None
        at = brackets = blocks = 0
        while piece := PIECE.search(script, at):
            text, at = piece[0].upper(), piece.end()
            if text == "/*":
                at = comment_end(script, piece.start())
            elif piece["command"] or text in (";", "\\;") and brackets == blocks == 0:
                statement = "" if start is None else script[start : piece.start()]
                if statement and (text[-1] == ";" or SENDING_COMMAND.match(piece[0])):
                    yield statement.rstrip()
                start, brackets, blocks = None, 0, 0
                if COPY_IN.match(statement or piece[0]):
                    rows = END_OF_ROWS.search(script, at)
                    # A COPY that is meant to fail has no rows.
                    if rows and ";\n" not in script[at : rows.start()]:
                        at = rows.end()
            elif not piece["comment"]:
                start = piece.start() if start is None else start
                brackets = max(0, brackets + (text == "(") - (text == ")"))
                if text == "ATOMIC" or blocks and text in ("CASE", "END"):
                    blocks += -1 if text == "END" else 1
        if start is not None:
            yield script[start:].rstrip()

    def tokens(self, statement: str) -> list[str]:
        return [
            statement[token.start : token.end + 1]
            for token in self.parser.scan(statement)
            if not token.name.endswith("_COMMENT")
        ]

    def judge(self, statement: str) -> Ruling:
        ruling = self.parse(statement)
        if ruling.answer is Answer.ACCEPTED and PARAMETER.search(statement):
            # Unlike the server, pglast takes `$1a`, and `$1` in place of any constant.
            # A query in brackets may stand wherever the server takes a parameter.
            strict = PARAMETER.sub(lambda it: "]" if it[1] else "(SELECT)", statement)
            if self.parse(strict).answer is not Answer.ACCEPTED:
                return Ruling(Answer.UNDECIDED)
        return ruling

    def parse(self, statement: str) -> Ruling:
        try:
            self.parser.parse_sql_json(statement)
        except self.parser.ParseError as error:
            message = str(error.args[0])
            is_syntax = SYNTAX_ERROR.search(message)
            return Ruling(Answer.REJECTED if is_syntax else Answer.UNDECIDED, message)
        except UnicodeDecodeError as error:
            return Ruling(Answer.UNDECIDED, str(error))
        return Ruling(Answer.ACCEPTED)


@contextmanager
def start() -> Iterator[Engine]:
    yield PostgreSql()
