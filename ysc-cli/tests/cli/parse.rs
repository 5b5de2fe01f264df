//! The results of `ysc parse`: verdicts, tree counts, trees and errors.

use serde_json::json;

use crate::support::{Folder, parse, parse_json, places};

#[test]
fn the_smallest_specs_work_as_they_stand() {
    let folder = Folder::new()
        .with(
            "l.fsl",
            "(* g.fsl *)\nrule token = parse\n| ' '  { None }\n| 'a'  { A }\n| \"b\"+ { B }\n",
        )
        .with("g.yrd", "(* g.yrd *)\n[<Start>]\ns: A s B s | { () }\n");
    let run = folder.parse("--format json --trees 5", "a bb");
    let empty = json!({"rule": "s", "children": []});
    let children = json!([{"token": "A", "text": "a"}, empty, {"token": "B", "text": "bb"}, empty]);
    let expected = json!({"verdict": "valid", "tree_count": "1", "counted": "values", "errors": [],
                          "complete": true, "trees": [{"rule": "s", "children": children}]});
    assert_eq!((run.status, run.objects(), &*run.stderr), (0, vec![expected], ""));
}

#[test]
fn an_error_has_its_kind_place_witness_and_expected_tokens() {
    let run = parse("--format json", "1++2");
    let error = json!({"kind": "syntax", "message": "expected NUMBER, found `+`", "start": 2, "end": 3,
                       "line": 1, "column": 3, "witness": "1++2", "expected": ["NUMBER"]});
    let expected = json!({"verdict": "invalid", "tree_count": "0", "counted": "values",
                          "errors": [error], "complete": true});
    assert_eq!((run.status, run.objects()), (1, vec![expected]));
    assert_eq!(parse_json("", "1+x")["errors"][0]["kind"], "lexical");
}

#[test]
fn each_wrong_branch_gives_an_error_in_the_notation_and_the_right_one_a_tree() {
    let input = r#""1" {"+2", "++", "\u{2b}\n\u{2b}3"}"#;
    let object = parse_json("--abstract", input);
    assert_eq!(places(&object), [(13, 14), (26, 32)]);
    assert_eq!(
        [&object["errors"][0]["witness"], &object["errors"][1]["witness"]],
        ["1++", "1+\n+3"]
    );
    assert_eq!([&object["verdict"], &object["tree_count"]], ["invalid", "1"]);
}

#[test]
fn trees_are_counted_exactly_and_listed_on_request() {
    let count = |flags, input: &str| parse_json(flags, input)["tree_count"].clone();
    assert_eq!(count("", "1+2+3+4"), "5");
    assert_eq!(count("", &["1"; 41].join("+")), "2622127042276492108820");
    assert_eq!(count("--abstract", r#""1" ("+2")*"#), "infinite");
    assert_eq!(count("--abstract", r#"{"1+", "1" "+"} "2""#), "1");
    let listed = |flags| parse_json(flags, "1+2+3+4")["trees"].as_array().map(Vec::len);
    assert_eq!(
        ["", "--trees 0", "--trees 2", "--trees 9"].map(listed),
        [None, Some(0), Some(2), Some(5)]
    );
}

#[test]
fn a_tree_in_text_is_indented() {
    let expected = "<stdin>: valid, 1 tree\n  sum\n    sum\n      NUMBER \"1\"\n    '+' \"+\"\n    sum\n      NUMBER \"2\"\n";
    assert_eq!(parse("--trees 1", "1+2").stdout, expected);
}

#[test]
fn a_file_is_read_as_standard_input_is() {
    let folder = Folder::new().with("in.txt", "1 2");
    let run = folder.run("parse --grammar g.yrd --lexer l.fsl in.txt", "");
    assert_eq!(run.stdout, folder.parse("", "1 2").stdout.replace("<stdin>", "in.txt"));
}

#[test]
fn another_start_rule_may_be_named() {
    assert_eq!((parse("", "1 2").status, parse("--start pair", "1 2").status), (1, 0));
    parse("--start none", "").assert_refused(2, "the start rules are: `sum`, `pair`");
}

#[test]
fn a_skimmed_input_is_unproved_and_no_failure() {
    let folder = Folder::new().with("g.yrd", "[<Start>] s: rest\n[<Skim>] rest: NUMBER*");
    let run = folder.parse("", "1 2");
    assert!(run.status == 0 && run.stdout.contains("unproved (no error was found, but"), "{run:?}");
}

#[test]
fn a_command_that_cannot_run_exits_with_2_and_prints_no_result() {
    let folder = Folder::new();
    folder.run("parse -", "").assert_refused(2, "--lang");
    folder.run("parse --lang calc --grammar g.yrd -", "").assert_refused(2, "cannot be used with");
    folder.run("parse --lang calc no.txt", "").assert_refused(2, "cannot read no.txt");
    folder.run("parse --grammar - -", "").assert_refused(2, "only one file can be `-`");
    folder.parse("--format xml", "").assert_refused(2, "possible values");
    folder.parse("--abstract --format json", r#""1" {"2""#).assert_refused(2, "<stdin>:1:");
}
