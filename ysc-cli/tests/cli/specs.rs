//! Specs that `ysc parse` compiles in memory.

use crate::support::{Folder, NUMBERS, parse_json};

#[test]
fn all_mistakes_come_at_once_each_with_its_place() {
    let folder = Folder::new()
        .with("g.yrd", "[<Start>]\ns: A missing | B | C | endless\nendless: endless A")
        .with("l.fsl", "rule token = parse\n| ['a'-'z'] { A }\n| 'b' { B }");
    let run = folder.parse("", "a");
    for (message, place) in [
        ("no rule is named `missing`", "g.yrd:2:6"),
        ("the lexer never makes the token `C`", "g.yrd:2:20"),
        ("the rule `endless` derives nothing", "g.yrd:3:1"),
        ("this pattern can never win", "l.fsl:3:3"),
    ] {
        run.assert_refused(2, &format!("{message}\n --> {place}\n"));
    }
}

#[test]
fn a_token_that_the_grammar_never_uses_is_a_warning_and_a_syntax_error() {
    let folder = Folder::new().with("l.fsl", format!("{NUMBERS} | 'x' {{ X }}"));
    let run = folder.parse("--format json", "1+x");
    assert!(run.stderr.starts_with("warning: the grammar never uses the token `X`"), "{run:?}");
    assert_eq!(run.objects()[0]["errors"][0]["kind"], "syntax");
    assert_eq!(folder.parse("", "1").status, 0);
}

#[test]
fn specs_give_the_same_result_however_they_are_saved() {
    let grammar =
        "// Größe\n[<Start>]\nsum: sum '+' sum\n | NUMBER\n[<Start>]\npair: NUMBER NUMBER\n";
    let lexer = NUMBERS.replace('|', "\n|");
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    ];
    let clean = parse_json("--trees 1", "é1+2");
    for save in forms {
        let folder = Folder::new().with("g.yrd", save(grammar)).with("l.fsl", save(&lexer));
        assert_eq!(folder.parse("--format json --trees 1", "é1+2").objects()[0], clean);
    }
}

#[test]
fn without_a_lexer_spec_all_tokens_are_literals() {
    let folder = Folder::new().with("words.yrd", "[<Start>] s: 'a' 'b'+ { anything at all }");
    assert_eq!(folder.run("parse --grammar words.yrd -", "a b b\n").status, 0);
    folder.run("parse --grammar g.yrd -", "1").assert_refused(2, "it needs a lexer spec");
}

#[test]
fn a_name_may_be_set_for_conditions() {
    let grammar = "[<Start>] s: NUMBER\n#if two\n NUMBER\n#endif\n";
    let folder = Folder::new().with("g.yrd", grammar);
    assert_eq!((folder.parse("", "1 2").status, folder.parse("-D two", "1 2").status), (1, 0));
    folder.parse("-D two=1", "").assert_refused(2, "and no value");
    folder.run("gen g.yrd -D one,two", "").assert_refused(2, "give one name");
}
