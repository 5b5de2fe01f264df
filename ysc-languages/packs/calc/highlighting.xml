<?xml version="1.0"?>
<!-- Every other token has its guessed colour. -->
<SyntaxDefinition name="calc">
  <Tokens color="name">
    <Token> IDENT </Token>
  </Tokens>
  <Tokens color="number">
    <Token> NUMBER </Token>
  </Tokens>
  <Tokens color="operator">
    <Token> DIV </Token>
    <Token> MINUS </Token>
    <Token> MULT </Token>
    <Token> PLUS </Token>
    <Token> POW </Token>
  </Tokens>
  <Tokens color="punctuation">
    <Token> LBRACE </Token>
    <Token> RBRACE </Token>
  </Tokens>
  <Matched>
    <Pair><Left> LBRACE </Left><Right> RBRACE </Right></Pair>
  </Matched>
</SyntaxDefinition>
