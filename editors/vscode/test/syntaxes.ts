// The TextMate grammars, run by the library that VS Code runs them with.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

/** VS Code supplies Rust's grammar. Here its strings are enough. */
const RUST = JSON.stringify({ scopeName: "source.rust", patterns: [{ match: '"[^"]*"', name: "string.rust" }] });

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: (scope) => {
    const file = `syntaxes/${scope.replace("source.", "")}.tmLanguage.json`;
    return Promise.resolve(parseRawGrammar(scope === "source.rust" ? RUST : readFileSync(file, "utf8"), file));
  },
});

/** Gives the function that lists the texts whose innermost scope starts with a given one. */
async function scan(language: string, text: string): Promise<(scope: string) => string[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let state = INITIAL;
  const pieces = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => ({ text: line.slice(token.startIndex, token.endIndex), scope: token.scopes.at(-1) }));
  });
  assert.equal(state.depth, 1, "everything that was opened is closed");
  return (scope) => pieces.filter((piece) => piece.scope?.startsWith(scope)).map((piece) => piece.text.trim());
}

test("a Yard grammar", async () => {
  const texts = await scan(
    "yard",
    `tokens { NUMBER of i64 | COMMA }
%left '+' (* a (* nested *) Comment *)
[<Start>] sum' -> ast::Sum: a=sum' '{' list<NUMBER '\\''> { if a { "}" } else { Other } }
#if ms
public list<item separator>: item (: separator open :)
#endif
options: 'x'`,
  );
  assert.deepEqual(texts("entity.name.function"), ["sum'", "list", "options"]);
  assert.deepEqual(texts("variable.other.constant"), ["NUMBER", "COMMA", "NUMBER"]);
  assert.deepEqual(texts("entity.name.type"), ["i64", "ast::Sum"]);
  assert.deepEqual(texts("keyword.other"), ["tokens", "of", "%left"]);
  assert.deepEqual(texts("keyword.control"), ["#if", "#endif"]);
  assert.deepEqual(texts("entity.other.attribute-name"), ["Start"]);
  assert.deepEqual(texts("variable.parameter"), ["a"]);
  assert.deepEqual(texts("string.rust"), ['"}"']);
});

test("a lexer spec", async () => {
  const texts = await scan(
    "fslex",
    `let digit = ['0'-'9' '\\Nd'] // rule
rule token = parse
| digit+ { NUMBER(read(text, ")")?) }
| "(*"i  { push comment }
and [<Literals>] comment = parse
| '}' | eof { pop }`,
  );
  assert.deepEqual(texts("entity.name.function"), ["token", "comment", "comment"]);
  assert.deepEqual(texts("keyword.other"), ["let", "rule", "parse", "and", "parse"]);
  assert.deepEqual(texts("keyword.control"), ["push", "pop"]);
  assert.deepEqual(texts("variable.other.constant"), ["NUMBER"]);
  assert.deepEqual(texts("constant"), ["'\\Nd'", "eof"]);
  assert.deepEqual(texts("comment"), ["// rule"]);
  assert.deepEqual(texts("string.rust"), ['")"']);
});
