//! Grammars and lexer specs.

use serde_json::{Value, json};

use super::editor::Editor;

const GRAMMAR: &str = "include \"parts/lists.yrd\"
[<Start>]
call: NAME '(' list<value> ')'
value: NUMBER | call
[<Extend>]
value: NAME";
const LISTS: &str = "list<value>: value (comma value)*\ncomma: ','";
const LEXER: &str = "include \"parts/digits.fsl\"
rule token = parse
| digit+ { NUMBER }
| ['a'-'z'] ['a'-'z' digit]* { NAME }
| '#' { push comment }
and comment = parse
| '\\n' { pop }
| _ { skip }";

fn editor() -> Editor {
    let files = [
        ("g.yrd", GRAMMAR),
        ("parts/lists.yrd", LISTS),
        ("g.fsl", LEXER),
        ("parts/digits.fsl", "let digit = ['0'-'9']"),
    ];
    let nesting = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut editor = Editor::spawn(&files).initialized(json!({ "capabilities": nesting }));
    for (name, text) in files {
        editor.open(name, text);
        assert_eq!(editor.errors(name), [""; 0], "{name}");
    }
    editor
}

fn find(editor: &mut Editor, method: &str, name: &str, marked: &str) -> Vec<String> {
    let found = editor.ask(method, name, marked);
    found.as_array().unwrap().iter().map(|location| editor.location(location)).collect()
}

#[test]
fn an_unsaved_file_is_checked_with_the_rest_of_its_language() {
    let mut editor = editor();
    editor.replace("parts/lists.yrd", "list<", "lists<");
    assert_eq!(editor.errors("parts/lists.yrd"), [""; 0]);
    let errors = editor.pushed("g.yrd");
    assert_eq!(editor.ranges("g.yrd", &errors), ["2:list"]);
    assert!(errors[0]["message"].as_str().unwrap().contains("`lists`"), "{errors}");
    editor.close("parts/lists.yrd");
    assert_eq!(editor.errors("g.yrd"), [""; 0]);

    editor.replace("g.fsl", "NUMBER", "INTEGER");
    assert_eq!(editor.errors("g.fsl"), ["2:INTEGER"]);
    assert_eq!(editor.errors("g.yrd"), ["3:NUMBER"]);
}

#[test]
fn a_spec_that_stands_alone_is_checked_alone() {
    let mut editor = Editor::start(&[]);
    editor.open("a/l.fsl", "rule token = parse | 'a' { A } | letter { B }");
    assert_eq!(editor.errors("a/l.fsl"), ["0:letter"]);
    editor.open_as("untitled:1", "yard", "options { conflicts = error }\n[<Start>] e: e '+' e | N");
    assert_eq!(editor.errors("untitled:1"), ["1:e '+' e"]);
}

#[test]
fn a_manifest_says_which_lexer_a_grammar_has() {
    let mut editor = Editor::start(&[
        ("pack.toml", "format = 1\nname = 'p'\ngrammar = 'g.yrd'\nlexer = 'words/l.fsl'"),
        ("words/l.fsl", "rule token = parse | 'a' { A }"),
    ]);
    editor.open("g.yrd", "[<Start>] s: A B");
    assert_eq!(editor.errors("g.yrd"), ["0:B"]);
}

#[test]
fn a_name_leads_to_its_definitions() {
    let mut editor = editor();
    let mut definition = |name, marked| find(&mut editor, "definition", name, marked);
    assert_eq!(definition("g.yrd", "li‸st<"), ["parts/lists.yrd:0:list"]);
    assert_eq!(definition("g.yrd", "<value‸>"), ["g.yrd:3:value", "g.yrd:5:value"]);
    assert_eq!(definition("parts/lists.yrd", "comma ‸value"), ["parts/lists.yrd:0:value"]);
    assert_eq!(definition("g.yrd", "‸NUMBER"), ["g.fsl:2:NUMBER"]);
    assert_eq!(definition("g.yrd", "parts/‸lists"), ["parts/lists.yrd:0:"]);
    assert_eq!(definition("g.fsl", "‸digit]"), ["parts/digits.fsl:0:digit"]);
    assert_eq!(definition("g.fsl", "push ‸comment"), ["g.fsl:5:comment"]);
    assert_eq!(definition("g.yrd", "St‸art"), [""; 0]);
}

#[test]
fn references_are_found_in_all_files_even_while_one_is_broken() {
    let mut editor = editor();
    editor.replace("g.yrd", "[<Extend>]", "half: (\n[<Extend>]");
    let mut references = |name, marked| find(&mut editor, "references", name, marked);
    assert_eq!(references("g.fsl", "‸NAME"), ["g.yrd:2:NAME", "g.yrd:6:NAME", "g.fsl:3:NAME"]);
    assert_eq!(references("parts/lists.yrd", "‸list"), ["g.yrd:2:list", "parts/lists.yrd:0:list"]);
    assert_eq!(
        references("parts/digits.fsl", "‸digit"),
        ["g.fsl:2:digit", "g.fsl:3:digit", "parts/digits.fsl:0:digit"]
    );
    assert_eq!(editor.highlights("g.yrd", "| ‸call"), ["2:call", "3:call"]);
}

#[test]
fn the_outline_has_the_rules_and_what_a_lexer_makes() {
    let mut editor = editor();
    let names = |list: &Value| {
        Value::from_iter(list.as_array().unwrap().iter().map(|it| it["name"].clone()))
    };
    let rules = editor.ask("documentSymbol", "g.yrd", "");
    assert_eq!(names(&rules), json!(["call", "value", "value"]));
    assert_eq!(editor.show("g.yrd", &rules[1]["range"]), "3:value: NUMBER | call");
    let modes = editor.ask("documentSymbol", "g.fsl", "");
    assert_eq!(
        (names(&modes), names(&modes[0]["children"])),
        (json!(["token", "comment"]), json!(["NUMBER", "NAME"]))
    );
}
