<?xml version="1.0"?>
<!-- Every other token has its guessed colour, and the pairs are guessed. -->
<SyntaxDefinition name="postgresql">
  <Tokens color="type">
    <Token> 'BIGINT' </Token>
    <Token> 'BIT' </Token>
    <Token> 'BOOLEAN' </Token>
    <Token> 'CHAR' </Token>
    <Token> 'CHARACTER' </Token>
    <Token> 'DEC' </Token>
    <Token> 'DECIMAL' </Token>
    <Token> 'DOUBLE' </Token>
    <Token> 'FLOAT' </Token>
    <Token> 'INT' </Token>
    <Token> 'INTEGER' </Token>
    <Token> 'NCHAR' </Token>
    <Token> 'NUMERIC' </Token>
    <Token> 'REAL' </Token>
    <Token> 'SMALLINT' </Token>
    <Token> 'TIMESTAMP' </Token>
    <Token> 'VARCHAR' </Token>
  </Tokens>
  <Tokens color="constant">
    <Token> 'FALSE' </Token>
    <Token> 'NULL' </Token>
    <Token> 'TRUE' </Token>
  </Tokens>
</SyntaxDefinition>
