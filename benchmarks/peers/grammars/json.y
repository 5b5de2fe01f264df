/* Recognises JSON. The lexer is compiled in the same unit, so that it can be inlined. */

%code {
#include <stdlib.h>
#include <string.h>

static int yylex(void);
static void yyerror(const char *message) {}
}

%token CONSTANT NUMBER STRING UNREADABLE

%%

value: '{' '}' | '{' members '}' | '[' ']' | '[' values ']' | STRING | NUMBER | CONSTANT;
members: STRING ':' value | members ',' STRING ':' value;
values: value | values ',' value;

%%

static const char *rest;
static size_t left;

#define YY_DECL static int yylex(void)
#define YY_INPUT(buffer, count, room) \
    { count = left < room ? left : room; memcpy(buffer, rest, count); rest += count; left -= count; }

void *counted_malloc(size_t), *counted_realloc(void *, size_t), counted_free(void *);
#define malloc counted_malloc
#define realloc counted_realloc
#define free counted_free

#include "lexer.c"

int bison_recognises(const char *text, size_t length) {
    rest = text;
    left = length;
    int failure = yyparse();
    yylex_destroy();
    return !failure;
}
