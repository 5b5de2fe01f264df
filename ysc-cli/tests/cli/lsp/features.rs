//! What the server says about code in strings.

use serde_json::{Value, json};

use super::editor::{CONFIG, Editor, csharp};

#[test]
fn every_host_gets_errors_and_colours() {
    let files = [
        (
            "A.java",
            r#"class A { void f(java.sql.Statement s) { s.execute("SELECT a FROM t WHERE ) b"); } }"#,
        ),
        (
            "a.cs",
            r#"class A { void F() { new System.Data.SqlClient.SqlCommand("SELECT a FROM t WHERE ) b"); } }"#,
        ),
        ("a.py", r#"import sqlite3; sqlite3.connect("f").execute("SELECT a FROM t WHERE ) b")"#),
        ("a.php", r#"<?php mysqli_query($db, "SELECT a FROM t WHERE ) b");"#),
        ("a.rs", r#"fn f() { sqlx::query("SELECT a FROM t WHERE ) b"); }"#),
        ("a.sql", "EXEC('SELECT a FROM t WHERE ) b')"),
    ];
    let mut editor = Editor::start(&[("ysc.toml", "dialect = 'sqlite'")]);
    for (name, text) in files {
        editor.open(name, text);
        assert_eq!(editor.errors(name), ["0:)"], "{name}");
        assert_eq!(
            editor.tokens(name, "keyword", "embedded"),
            ["SELECT", "FROM", "WHERE"],
            "{name}"
        );
    }
}

#[test]
fn only_the_text_of_literals_is_coloured_and_no_token_spans_lines() {
    let mut editor = Editor::with_csharp(
        "int n = 5; int m = x.Length;
        Program.ExecuteImmediate(@\"select 'a\r\nb', \" + m + \", 7 from \" + x + $\" order by {n}\");",
    );
    assert_eq!(editor.tokens("A.cs", "string", "tsql"), ["'a", "b'"]);
    assert_eq!(editor.tokens("A.cs", "number", "tsql"), ["7"]);
    assert_eq!(editor.tokens("A.cs", "variable", "tsql"), [""; 0]);

    let range = json!({ "start": editor.at("A.cs", "‸from"), "end": editor.at("A.cs", "from‸") });
    let params = json!({ "textDocument": { "uri": editor.uri("A.cs") }, "range": range });
    let part = editor.request("textDocument/semanticTokens/range", params);
    assert_eq!(part["result"]["data"].as_array().unwrap().len(), 5);
}

#[test]
fn a_client_that_decorates_is_sent_colours_and_offered_no_provider() {
    let options = json!({ "initializationOptions": { "decorations": true } });
    let mut editor = Editor::spawn(&[("ysc.toml", CONFIG)]).initialized(options);
    assert_eq!(editor.capabilities["semanticTokensProvider"], Value::Null);
    editor.open("A.cs", &csharp(r#"Program.Eval("12");"#));
    let colours = editor.told("ysc/colours");
    let range = json!({ "start": editor.at("A.cs", "‸12"), "end": editor.at("A.cs", "12‸") });
    let groups = json!([{ "language": "calc", "colour": "number", "ranges": [range] }]);
    assert_eq!(colours, json!({ "uri": editor.uri("A.cs"), "version": 0, "groups": groups }));
    editor.replace("A.cs", "Eval", "Print");
    assert_eq!(editor.told("ysc/colours")["groups"], json!([]));
}

#[test]
fn results_move_with_their_text() {
    let mut editor =
        Editor::with_csharp("var e = \"(1\";\nProgram.Eval(e + (cond ? \")\" : \" 2)\"));");
    assert_eq!(editor.errors("A.cs"), ["2:2"]);
    assert_eq!(editor.tokens("A.cs", "number", "calc"), ["1", "2"]);
    editor.replace("A.cs", "Program", "// é\n  Program");
    assert_eq!(editor.errors("A.cs"), ["3:2"]);
    assert_eq!(editor.tokens("A.cs", "number", "calc"), ["1", "2"]);
    editor.replace("A.cs", " 2)", "+2)");
    assert_eq!(editor.errors("A.cs"), [""; 0]);
}

fn completions(editor: &mut Editor, marked: &str) -> Vec<String> {
    let list = editor.ask("completion", "A.cs", marked);
    let show = |item: &Value| {
        let old = editor.show("A.cs", &item["textEdit"]["range"]);
        format!("{} for {old}", item["textEdit"]["newText"].as_str().unwrap())
    };
    list["items"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn completion_gives_the_keywords_that_can_come_next() {
    let mut editor = Editor::with_csharp(
        r#"Program.ExecuteImmediate("SELECT a FROM t " + (cond ? "ORDER" : "GROUP") + " ");
        Program.ExecuteImmediate("delete from " + x + "\nwh");
        Program.ExecuteImmediate("SELECT a FROM t ORDER\n");
        Program.ExecuteImmediate("SELECT a FROM t WHERE ");
        Program.ExecuteImmediate("");
        Program.ExecuteImmediate("SELECT a FROM t GROUP " + "");"#,
    );
    assert_eq!(completions(&mut editor, "+ \" ‸\")"), ["BY for 1:"]);
    assert!(completions(&mut editor, "wh‸").contains(&"where for 2:wh".to_owned()));
    assert_eq!(completions(&mut editor, "ORDER\\n‸"), ["BY for 3:"]);
    let conditions = completions(&mut editor, "WHERE ‸");
    assert!(
        conditions.contains(&"EXISTS for 4:".to_owned()) && conditions.len() < 60,
        "{conditions:?}"
    );
    assert!(completions(&mut editor, "(\"‸\")").contains(&"SELECT for 5:".to_owned()));
    assert_eq!(completions(&mut editor, "+ \"‸\")"), ["BY for 6:"]);
    assert_eq!(completions(&mut editor, "(co‸nd"), [""; 0]);
}

#[test]
fn hover_shows_the_language_the_verdict_and_some_values() {
    let markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut editor =
        Editor::spawn(&[("ysc.toml", CONFIG)]).initialized(json!({ "capabilities": markdown }));
    let body = r#"var e = "1"; while (Next()) e += "+2";
        Program.Eval(e);
        Program.Eval("```" + x);"#;
    editor.open("A.cs", &csharp(body));
    let values = "1+2\n1+2+2\n1+2+2+2\n1+2+2+2+2\n1+2+2+2+2+2";
    let expected = format!("**calc**, valid\n\n```text\n{values}\n```\n\nand more values");
    assert_eq!(editor.ask("hover", "A.cs", "+‸2")["contents"]["value"], expected);
    assert_eq!(editor.ask("hover", "A.cs", "Eval(‸e")["contents"]["value"], expected);
    let fenced = "**calc**, invalid\n\n````text\n```…\n````";
    assert_eq!(editor.ask("hover", "A.cs", "`‸``")["contents"]["value"], fenced);
    assert_eq!(editor.ask("hover", "A.cs", "wh‸ile"), Value::Null);
}

#[test]
fn an_action_suppresses_a_finding_and_never_writes_into_a_literal() {
    let cases = [
        (
            "a.py",
            "def f():\r\n    Eval('1 ‸2')\r\n",
            "def f():\r\n    # ysc-ignore\r\n    Eval('1 2')\r\n",
        ),
        ("b.py", "Eval('''1\n ‸2\n''')\n", "# ysc-ignore\nEval('''1\n 2\n''')\n"),
        (
            "a.php",
            "<p>\n<?php Eval_('1 ‸2'); ?>\n",
            "<p>\n<?php /* ysc-ignore */ Eval_('1 2'); ?>\n",
        ),
    ];
    let config = format!("{CONFIG}[[hotspot]]\nmethod = 'Eval_'\nlanguage = 'calc'");
    let mut editor = Editor::start(&[("ysc.toml", &config)]);
    for (name, marked, expected) in cases {
        editor.open(name, &marked.replace('‸', ""));
        let errors = editor.pushed(name);
        let actions = editor.ask("codeAction", name, marked);
        assert_eq!(actions[0]["diagnostics"], errors);
        let edit = &actions[0]["edit"]["changes"][editor.uri(name)][0];
        editor.edit(name, &edit["range"], edit["newText"].as_str().unwrap());
        assert_eq!(editor.text(name), expected);
        assert_eq!(editor.errors(name), [""; 0]);
    }
}

#[test]
fn half_typed_code_gives_hints_at_most_and_hides_no_other_function() {
    let typed = r#"Program.Eval(cond ? "(é)" : $"{x}😀");"#;
    let mut editor = Editor::start(&[("ysc.toml", CONFIG)]);
    editor.open(
        "A.cs",
        "class A {\nvoid G() { Program.Eval(\"1 2\"); }\nvoid F(bool cond) { /**/\n} }",
    );
    for c in typed.chars() {
        editor.replace("A.cs", " /**/", &format!("{c} /**/"));
        for method in ["completion", "hover", "documentHighlight", "semanticTokens/full"] {
            editor.ask(method, "A.cs", "‸ /**/");
        }
    }
    editor.replace("A.cs", ");", ") ;");
    editor.replace("A.cs", "😀\");", "\"");
    let items = editor.ask("diagnostic", "A.cs", "")["items"].take();
    assert_eq!(editor.show("A.cs", &items[0]["range"]), "1:2");
    assert_eq!((&items[1]["code"], &items[1]["severity"]), (&"skipped".into(), &4.into()));
}
