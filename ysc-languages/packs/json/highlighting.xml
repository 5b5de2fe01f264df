<?xml version="1.0"?>
<!-- Every other token has its guessed colour. -->
<SyntaxDefinition name="json">
  <Tokens color="constant">
    <Token> 'false' </Token>
    <Token> 'null' </Token>
    <Token> 'true' </Token>
  </Tokens>
  <Tokens color="number">
    <Token> NUMBER </Token>
  </Tokens>
  <Tokens color="string">
    <Token> STRING </Token>
  </Tokens>
  <Tokens color="punctuation">
    <Token> ',' </Token>
    <Token> ':' </Token>
    <Token> '[' </Token>
    <Token> ']' </Token>
    <Token> '{' </Token>
    <Token> '}' </Token>
  </Tokens>
  <Matched>
    <Pair><Left> '[' </Left><Right> ']' </Right></Pair>
    <Pair><Left> '{' </Left><Right> '}' </Right></Pair>
  </Matched>
</SyntaxDefinition>
