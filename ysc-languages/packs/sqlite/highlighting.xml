<?xml version="1.0"?>
<!-- Every other token has its guessed colour, and the pairs are guessed. -->
<SyntaxDefinition name="sqlite">
  <Tokens color="constant">
    <Token> 'NULL' </Token>
  </Tokens>
  <Tokens color="parameter">
    <Token> PARAMETER </Token>
  </Tokens>
  <Tokens color="string">
    <Token> BLOB </Token>
  </Tokens>
</SyntaxDefinition>
