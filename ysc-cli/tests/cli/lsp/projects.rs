//! Several files, and settings that change.

use serde_json::{Value, json};

use super::editor::{CONFIG, Editor, csharp};

const CONSTANT: &str = "class Sums {\npublic const string Start = \"1 + \"; }";
const USER: &str = "Program.Eval(Sums.Start + \"2\");";
const CALL: &str = "1:Program.Eval(Sums.Start + \"2\")";

#[test]
fn an_unsaved_constant_updates_the_files_that_use_it_until_it_is_closed() {
    let mut editor = Editor::start(&[("ysc.toml", CONFIG), ("lib/Sums.cs", CONSTANT)]);
    editor.open("A.cs", &csharp(USER));
    assert_eq!(editor.errors("A.cs"), [""; 0]);
    editor.open("lib/Sums.cs", CONSTANT);
    assert_eq!(editor.errors("lib/Sums.cs"), [""; 0]);

    editor.replace("lib/Sums.cs", "1 + ", "1 ");
    assert_eq!(editor.errors("A.cs"), ["1:2"]);
    assert_eq!(editor.errors("lib/Sums.cs"), [""; 0]);
    editor.replace("lib/Sums.cs", "1 ", "1 ) ");
    assert_eq!(editor.errors("lib/Sums.cs"), ["1:)"]);
    let errors = editor.pushed("A.cs");
    assert_eq!(editor.ranges("A.cs", &errors), [CALL]);
    assert_eq!(editor.location(&errors[0]["relatedInformation"][0]["location"]), "lib/Sums.cs:1:)");

    editor.close("lib/Sums.cs");
    assert_eq!(editor.errors("lib/Sums.cs"), [""; 0]);
    assert_eq!(editor.errors("A.cs"), [""; 0]);
}

#[test]
fn a_constant_gets_colours_and_errors_from_files_that_are_not_open() {
    let mut editor =
        Editor::start(&[("ysc.toml", CONFIG), ("Sums.cs", CONSTANT), ("A.cs", &csharp(USER))]);
    editor.open("Sums.cs", CONSTANT);
    assert_eq!(editor.errors("Sums.cs"), [""; 0]);
    assert_eq!(editor.tokens("Sums.cs", "number", "calc"), ["1"]);
    editor.replace("Sums.cs", "+", "+ *");
    assert_eq!(editor.errors("Sums.cs"), ["1:*"]);
}

#[test]
fn a_helper_that_changes_on_the_disk_updates_its_callers() {
    let watching =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor =
        Editor::spawn(&[("ysc.toml", CONFIG)]).initialized(json!({ "capabilities": watching }));
    assert!(editor.told("client/registerCapability").to_string().contains("**/*.cs"));
    editor.open("A.cs", &csharp("Program.Eval(Sums.Open() + \"2)\");"));
    editor.pushed("A.cs");
    let event = json!({ "changes": [{ "uri": editor.uri("Sums.cs"), "type": 2 }] });
    for (text, errors) in [("(", &[][..]), ("(1 ", &["1:2"])] {
        editor.save(
            "Sums.cs",
            &format!("class Sums {{ public static string Open() => \"{text}\"; }}"),
        );
        editor.notify("workspace/didChangeWatchedFiles", event.clone());
        assert_eq!(editor.errors("A.cs"), errors);
    }
}

#[test]
fn a_client_that_pulls_is_pushed_nothing_and_is_told_when_to_pull_again() {
    let refreshing = json!({ "refreshSupport": true });
    let capabilities = json!({
        "textDocument": { "diagnostic": {} },
        "workspace": { "diagnostics": refreshing, "semanticTokens": refreshing },
    });
    let mut editor =
        Editor::spawn(&[("ysc.toml", CONFIG)]).initialized(json!({ "capabilities": capabilities }));
    assert_eq!(editor.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    editor.open("Sums.cs", CONSTANT);
    editor.open("A.cs", &csharp(USER));
    let first = editor.ask("diagnostic", "A.cs", "");
    assert_eq!(first["items"], json!([]));
    assert_eq!(editor.tokens("A.cs", "number", "calc"), ["2"]);
    let again = json!({ "textDocument": { "uri": editor.uri("A.cs") }, "previousResultId": first["resultId"] });
    assert_eq!(
        editor.request("textDocument/diagnostic", again.clone())["result"]["kind"],
        "unchanged"
    );

    editor.replace("Sums.cs", "1 + ", "1 x");
    editor.told("workspace/diagnostic/refresh");
    editor.told("workspace/semanticTokens/refresh");
    let second = editor.request("textDocument/diagnostic", again);
    assert_eq!(editor.ranges("A.cs", &second["result"]["items"]), [CALL]);
    assert_eq!(editor.tokens("A.cs", "variable", "calc"), ["2"]);
    assert!(!json!(editor.unread).to_string().contains("publishDiagnostics"));
}

#[test]
fn each_workspace_folder_has_its_own_settings_and_files() {
    let json = CONFIG.replace("calc", "json");
    let list = CONSTANT.replace("1 + ", "[");
    let files = [
        ("a/ysc.toml", CONFIG),
        ("a/Sums.cs", CONSTANT),
        ("b/ysc.toml", &json),
        ("b/Sums.cs", &list),
    ];
    let editor = Editor::spawn(&files);
    let folders =
        json!([{ "uri": editor.uri("a"), "name": "a" }, { "uri": editor.uri("b"), "name": "b" }]);
    let mut editor = editor.initialized(json!({ "workspaceFolders": folders }));
    for (name, errors) in [("a/A.cs", &[][..]), ("b/A.cs", &["1:2"])] {
        editor.open(name, &csharp(USER));
        assert_eq!(editor.errors(name), errors);
    }

    editor.save("c/lib/Sums.cs", &CONSTANT.replace('+', ""));
    editor.open("c/src/A.cs", &csharp("// language=calc\nvar e = Sums.Start + \"2\";"));
    assert_eq!(editor.errors("c/src/A.cs"), [""; 0]);
    let event = json!({ "event": { "added": [{ "uri": editor.uri("c") }], "removed": [] } });
    editor.notify("workspace/didChangeWorkspaceFolders", event);
    assert_eq!(editor.errors("c/src/A.cs"), ["2:2"]);
}

#[test]
fn a_configuration_is_noticed_with_no_word_from_the_client() {
    let mut editor = Editor::start(&[]);
    editor.open("A.cs", &csharp("Program.Eval(\"1 2\");"));
    assert_eq!(editor.errors("A.cs"), [""; 0]);
    editor.save("new.toml", CONFIG);
    std::fs::rename(editor.path("new.toml"), editor.path("ysc.toml")).unwrap();
    assert_eq!(editor.errors("A.cs"), ["1:2"]);
    editor.save("ysc.toml", &format!("exclude = ['A.cs']\n{CONFIG}"));
    assert_eq!(editor.errors("A.cs"), [""; 0]);
}

#[test]
fn a_pack_and_its_colours_reload_and_a_broken_one_leaves_the_last_good_in_use() {
    let colours = |colour| {
        format!(
            "<SyntaxDefinition name='w'><Tokens color='{colour}'><Token>WORD</Token></Tokens></SyntaxDefinition>"
        )
    };
    let mut editor = Editor::start(&[
        ("ysc.toml", "packs = ['w']\n[[hotspot]]\nmethod = 'Eval'\nlanguage = 'w'"),
        (
            "w/pack.toml",
            "format = 1\nname = 'w'\ngrammar = 'w.yrd'\nlexer = 'w.fsl'\nhighlighting = 'w.xml'",
        ),
        ("w/w.yrd", "include \"../shared.yrd\"\n[<Start>] s: words"),
        ("shared.yrd", "words: WORD"),
        ("w/w.fsl", "rule token = parse | ' ' { skip } | ['a'-'z']+ { WORD }"),
        ("w/w.xml", &colours("type")),
    ]);
    let save = |editor: &mut Editor, name, text: &str| {
        editor.save(name, text);
        editor
            .notify("textDocument/didSave", json!({ "textDocument": { "uri": editor.uri(name) } }));
    };
    editor.open("A.cs", &csharp("Program.Eval(\"a b c\");"));
    assert_eq!(editor.errors("A.cs"), ["1:b"]);
    assert_eq!(editor.tokens("A.cs", "type", "embedded"), ["a", "b", "c"]);
    save(&mut editor, "w/w.xml", &colours("function"));
    assert_eq!(editor.tokens("A.cs", "function", "embedded"), ["a", "b", "c"]);

    save(&mut editor, "shared.yrd", "words: WORD missing");
    assert!(
        editor.told("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("shared.yrd:1: no rule")
    );
    assert_eq!(editor.errors("shared.yrd"), ["0:missing"]);
    assert_eq!(editor.tokens("A.cs", "function", "embedded"), ["a", "b", "c"]);
    save(&mut editor, "shared.yrd", "words: WORD WORD");
    assert_eq!(editor.errors("A.cs"), ["1:c"]);
    assert_eq!(editor.pushed("shared.yrd"), json!([]));

    save(&mut editor, "w/w.xml", &colours("purple"));
    assert_eq!(editor.pushed("w/w.xml").as_array().map(Vec::len), Some(1));
    assert_eq!(editor.ask("semanticTokens/full", "A.cs", "")["data"], json!([]));
}

#[test]
fn settings_that_are_broken_from_the_start_leave_the_markers_working() {
    let mut editor = Editor::start(&[("ysc.toml", "packs = ['gone']\ndialekt = 1")]);
    editor.open("A.cs", &csharp("// language=calc\nvar e = \"1 2\";"));
    assert_eq!(editor.errors("A.cs"), ["2:2"]);
    assert_eq!(editor.errors("ysc.toml"), ["0:'gone'", "1:dialekt"]);
    editor.open("ysc.toml", &editor.text("ysc.toml"));
    assert_eq!(editor.errors("ysc.toml"), ["0:'gone'", "1:dialekt"]);
    assert_eq!(editor.ask("hover", "ysc.toml", "‸packs"), Value::Null);
}

#[test]
fn a_finding_in_the_baseline_is_not_shown() {
    let known = json!({ "file": "a.py", "line": "Eval('12')", "text": "2", "count": 1 });
    let baseline = json!({ "format": 1, "findings": [known] }).to_string();
    let config = format!("baseline = 'known.json'\n{CONFIG}");
    let mut editor = Editor::start(&[("ysc.toml", &config), ("known.json", &baseline)]);
    editor.open("a.py", "Eval('1 2')\nEval('3 4')");
    assert_eq!(editor.errors("a.py"), ["1:4"]);
}
