<?xml version="1.0"?>
<!-- The token of a start or an end tag is guessed to be a `tag`, and the two of one element to be a pair. -->
<SyntaxDefinition name="html">
  <Tokens color="tag">
    <Token> CLOSE </Token>
    <Token> SELF_CLOSE </Token>
  </Tokens>
  <Tokens color="attribute">
    <Token> ATTRIBUTE </Token>
  </Tokens>
  <Tokens color="string">
    <Token> CDATA </Token>
    <Token> VALUE </Token>
  </Tokens>
  <Tokens color="punctuation">
    <Token> EQUALS </Token>
  </Tokens>
  <Tokens color="plain">
    <Token> CHARACTERS </Token>
    <Token> RAW_TEXT </Token>
    <Token> SPACE </Token>
  </Tokens>
</SyntaxDefinition>
