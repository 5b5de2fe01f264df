//! Positions, URIs, the life of a session, and messages that are wrong.

use serde_json::{Value, json};

use super::editor::{CONFIG, Editor, csharp, frame};

const MARKED: &str = "// language=calc\nvar e = \"1 2\";";

#[test]
fn edits_and_results_count_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in
        [(json!(null), "utf-16", 26), (json!(["x", "utf-8", "utf-16"]), "utf-8", 29)]
    {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut editor = Editor::spawn(&[("ysc.toml", CONFIG)])
            .initialized(json!({ "capabilities": capabilities }));
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.open("A.cs", &csharp("/* é😀 */ Program.Eval(\"1 + 2\");").replace('\n', "\r\n"));
        assert_eq!(editor.errors("A.cs"), [""; 0]);
        editor.replace("A.cs", "+ ", "");
        assert_eq!(
            editor.pushed("A.cs")[0]["range"]["start"],
            json!({ "line": 1, "character": column })
        );
        assert_eq!(editor.tokens("A.cs", "number", "calc"), ["1", "2"]);
    }
}

#[test]
fn the_changes_of_one_message_apply_in_order() {
    let mut editor = Editor::with_csharp("");
    editor.pushed("A.cs");
    let at = |line, character| json!({ "line": line, "character": character });
    let changes = json!([
        { "text": csharp("Program.Eval(\"1\");") },
        { "range": { "start": at(0, 999), "end": at(0, 999) }, "text": "\n" },
        { "range": { "start": at(2, 15), "end": at(2, 15) }, "text": ")" },
    ]);
    let item = json!({ "uri": editor.uri("A.cs"), "version": 7 });
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": item, "contentChanges": changes }),
    );
    let pushed = editor.told("textDocument/publishDiagnostics");
    assert_eq!(
        (&pushed["version"], &pushed["diagnostics"][0]["range"]["start"]),
        (&7.into(), &at(2, 15))
    );
}

#[test]
fn a_document_keeps_its_uri_however_that_is_spelled() {
    let mut editor = Editor::start(&[]);
    for uri in
        ["file:///c%3A/My%20Code/C%23/A.cs", "file://server/share/A.cs", "untitled:Untitled-1"]
    {
        editor.open_as(uri, "csharp", &csharp(MARKED));
        assert_eq!(editor.errors(uri), ["2:2"]);
    }
    assert_eq!(
        editor.ask("diagnostic", "file:///C:/My Code/C%23/A.cs", "")["items"][0]["code"],
        "syntax"
    );
}

#[test]
fn a_request_can_be_cancelled() {
    let mut editor = Editor::start(&[("ysc.toml", CONFIG)]);
    let text = csharp(&"Program.ExecuteImmediate(\"select 1\");\n".repeat(50));
    let item = json!({ "uri": editor.uri("A.cs"), "version": 1, "text": text });
    let messages = [
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } }),
        json!({ "id": "a", "method": "textDocument/semanticTokens/full", "params": { "textDocument": { "uri": item["uri"] } } }),
        json!({ "method": "$/cancelRequest", "params": { "id": "a" } }),
        json!({ "method": "$/cancelRequest", "params": { "id": "never asked" } }),
    ];
    editor.write(messages.map(frame).concat());
    assert_eq!(editor.wait(|it| it["id"] == "a")["error"]["code"], -32800);
    assert_eq!(editor.pushed("A.cs"), json!([]));
}

#[test]
fn a_bad_message_gets_its_error_and_the_session_goes_on() {
    let mut editor = Editor::with_csharp(MARKED);
    let cases = [
        (frame("{not json"), Value::Null, -32700),
        (frame("[1]"), Value::Null, -32600),
        (frame("[".repeat(100_000)), Value::Null, -32700),
        (frame(r#"{"id": 90, "method": 5}"#), 90.into(), -32600),
        (frame(r#"{"id": {}, "method": "shutdown"}"#), Value::Null, -32600),
        (
            frame(r#"{"id": 9007199254740991, "method": "dance"}"#),
            9007199254740991_u64.into(),
            -32601,
        ),
        (frame(r#"{"id": 91, "method": "textDocument/hover"}"#), 91.into(), -32602),
        (
            frame(
                r#"{"id": 92, "method": "textDocument/hover", "params": {"position": {"line": -1}}}"#,
            ),
            92.into(),
            -32602,
        ),
        (frame(r#"{"id": 93, "method": "initialize"}"#), 93.into(), -32600),
        ("Content-Length: 99999999999999\r\n\r\n".to_owned(), Value::Null, -32600),
        (
            "noise\r\n\r\nContent-Length: x\r\n\r\nContent-Length: 2\r\n\r\n{\"too\": \"short\"}"
                .to_owned(),
            Value::Null,
            -32700,
        ),
    ];
    for (message, id, code) in cases {
        editor.write(message);
        let response = editor.wait(|it| it["error"].is_object());
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &code.into()));
    }
    editor.notify("textDocument/didOpen", json!(5));
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": "x:y" }, "contentChanges": [] }),
    );
    editor.notify("unheard/of", Value::Null);
    assert!(
        editor.told("window/logMessage")["message"].as_str().unwrap().contains("textDocument.uri")
    );
    let far = json!({ "textDocument": { "uri": editor.uri("A.cs") }, "position": { "line": u64::MAX, "character": u64::MAX } });
    assert_eq!(editor.request("textDocument/hover", far).get("result"), Some(&Value::Null));
    assert_eq!(editor.ask("semanticTokens/full", "closed.cs", ""), Value::Null);
    assert_eq!(editor.tokens("A.cs", "number", "calc"), ["1", "2"]);
}

#[test]
fn half_a_surrogate_pair_does_not_lose_a_document() {
    let mut editor = Editor::start(&[]);
    let item = json!({ "uri": editor.uri("A.cs"), "text": csharp(&MARKED.replace("e = \"", "e = /*HALF*/\"")) });
    let message = json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } });
    editor.write(frame(message.to_string().replace("HALF", r"\ud83d\ude00\ud83d\\ud83d")));
    assert_eq!(editor.pushed("A.cs")[0]["range"]["start"]["character"], 24);
}

#[test]
fn the_status_says_whether_there_was_a_shutdown() {
    let mut editor = Editor::spawn(&[]);
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(1));
    assert_eq!(Editor::start(&[]).status(), Some(1));

    let mut editor = Editor::with_csharp(MARKED);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.errors("A.cs"), ["2:2"]);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));
}
