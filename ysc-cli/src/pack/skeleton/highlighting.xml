<?xml version="1.0"?>
<!--
  A token that is not listed has a guessed colour. Without Matched, the pairs are guessed too.
  The colours are:
    {colours}
-->
<SyntaxDefinition name="{name}">
  <Tokens color="name">
    <Token> NAME </Token>
  </Tokens>
  <Tokens color="number">
    <Token> NUMBER </Token>
  </Tokens>
  <Tokens color="string">
    <Token> STRING </Token>
  </Tokens>
  <Matched>
    <Pair>
      <Left> '(' </Left>
      <Right> ')' </Right>
    </Pair>
  </Matched>
</SyntaxDefinition>
