/* The patterns of the pack, with the full tables that flex's manual advises for speed. */

%option full 8bit batch never-interactive noyywrap nounput noinput

%%

[ \t\r\n]+                                                    ;
[{}\[\]:,]                                                    return *yytext;
true|false|null                                               return CONSTANT;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?                return NUMBER;
\"([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\"        return STRING;
.                                                             return UNREADABLE;
