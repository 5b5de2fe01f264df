<?xml version="1.0"?>
<!-- Every other token has its guessed colour, and the pairs are guessed. -->
<SyntaxDefinition name="tsql">
  <Tokens color="keyword">
    <Token> GO_LINE </Token>
    <Token> SQLCMD_LINE </Token>
  </Tokens>
  <Tokens color="constant">
    <Token> 'NULL' </Token>
  </Tokens>
  <Tokens color="parameter">
    <Token> '?' </Token>
    <Token> VARIABLE </Token>
  </Tokens>
  <Tokens color="name">
    <Token> LABEL </Token>
    <Token> PSEUDO_COLUMN </Token>
    <Token> SUBSTITUTION </Token>
  </Tokens>
  <Tokens color="number">
    <Token> BINARY </Token>
    <Token> MONEY </Token>
  </Tokens>
</SyntaxDefinition>
