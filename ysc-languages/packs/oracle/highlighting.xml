<?xml version="1.0"?>
<!-- Every other token has its guessed colour, and the pairs are guessed. -->
<SyntaxDefinition name="oracle">
  <Tokens color="type">
    <Token> 'CHAR' </Token>
    <Token> 'CHARACTER' </Token>
    <Token> 'DATE' </Token>
    <Token> 'DECIMAL' </Token>
    <Token> 'DOUBLE' </Token>
    <Token> 'FLOAT' </Token>
    <Token> 'INTEGER' </Token>
    <Token> 'NCHAR' </Token>
    <Token> 'NUMBER' </Token>
    <Token> 'RAW' </Token>
    <Token> 'SMALLINT' </Token>
    <Token> 'TIMESTAMP' </Token>
    <Token> 'VARCHAR' </Token>
    <Token> 'VARCHAR2' </Token>
  </Tokens>
  <Tokens color="constant">
    <Token> 'FALSE' </Token>
    <Token> 'NULL' </Token>
    <Token> 'TRUE' </Token>
  </Tokens>
  <Tokens color="parameter">
    <Token> '?' </Token>
  </Tokens>
  <Tokens color="punctuation">
    <Token> SLASH_LINE </Token>
  </Tokens>
  <Tokens color="plain">
    <Token> FOREIGN_SOURCE </Token>
    <Token> INLINE_SCRIPT </Token>
    <Token> WRAPPED_CODE </Token>
  </Tokens>
</SyntaxDefinition>
