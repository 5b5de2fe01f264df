<?xml version="1.0"?>
<!-- Every other token has its guessed colour, and the pairs are guessed. -->
<SyntaxDefinition name="mysql">
  <Tokens color="type">
    <Token> 'BIGINT' </Token>
    <Token> 'BIT' </Token>
    <Token> 'BOOLEAN' </Token>
    <Token> 'CHAR' </Token>
    <Token> 'DECIMAL' </Token>
    <Token> 'DOUBLE' </Token>
    <Token> 'FLOAT' </Token>
    <Token> 'INT' </Token>
    <Token> 'INTEGER' </Token>
    <Token> 'NCHAR' </Token>
    <Token> 'NUMERIC' </Token>
    <Token> 'REAL' </Token>
    <Token> 'SMALLINT' </Token>
    <Token> 'TINYINT' </Token>
    <Token> 'VARBINARY' </Token>
    <Token> 'VARCHAR' </Token>
  </Tokens>
  <Tokens color="constant">
    <Token> 'FALSE' </Token>
    <Token> 'NULL' </Token>
    <Token> 'TRUE' </Token>
    <Token> NULL_MARK </Token>
  </Tokens>
  <Tokens color="parameter">
    <Token> '?' </Token>
    <Token> SYSTEM_VARIABLE </Token>
    <Token> USER_VARIABLE </Token>
  </Tokens>
  <Tokens color="number">
    <Token> BITS </Token>
  </Tokens>
  <Tokens color="string">
    <Token> FOREIGN_BODY </Token>
  </Tokens>
</SyntaxDefinition>
