//! Lines, line ends and encodings of the input.

use serde_json::json;

use crate::support::{parse, parse_json, places};

#[test]
fn each_line_gets_one_object_with_offsets_into_that_line() {
    let run = parse("--each-line --format json", "1\r\n\r\né1 2\r\n");
    let objects = run.objects();
    assert_eq!(
        objects.iter().map(places).collect::<Vec<_>>(),
        [vec![], vec![(0, 0)], vec![(4, 5)]]
    );
    let error = &objects[2]["errors"][0];
    assert_eq!([&objects[2]["line"], &error["line"], &error["column"]], [3, 3, 4]);
    assert_eq!(run.status, 1);
}

#[test]
fn a_line_that_is_not_notation_does_not_hide_the_others() {
    let input = "\"1\"\n\"1\n\"+\"\n";
    let run = parse("--each-line --abstract --format json", input);
    let objects = run.objects();
    let verdicts: Vec<_> = objects.iter().map(|object| object["verdict"].clone()).collect();
    assert_eq!(verdicts, ["valid", "unproved", "invalid"]);
    assert!(objects[1]["failure"].is_string() && run.stderr.contains("<stdin>:2:1"), "{run:?}");
    assert_eq!(run.status, 2);
    let text = parse("--each-line --abstract", input).stdout;
    assert!(text.ends_with("<stdin>:3: invalid\n3 lines: 1 valid, 1 invalid, 1 not parsed\n"));
}

#[test]
fn crlf_changes_only_the_offsets() {
    let (clean, windows) = ("1 +\n2 +\n+ 3\n", "1 +\r\n2 +\r\n+ 3\r\n");
    assert_eq!(parse("", windows), parse("", clean));
    let mut expected = parse_json("", clean);
    assert_eq!(places(&expected), [(8, 9)]);
    (expected["errors"][0]["start"], expected["errors"][0]["end"]) = (json!(10), json!(11));
    assert_eq!(parse_json("", windows), expected);
}

#[test]
fn line_ends_may_be_kept() {
    let object = parse_json("--keep-line-ends", "1\r\n");
    assert_eq!((&object["errors"][0]["kind"], places(&object)), (&json!("lexical"), vec![(1, 2)]));
    assert_eq!(parse_json("--keep-line-ends --each-line", "+\n")["errors"][0]["witness"], "+\n");
}

#[test]
fn offsets_count_utf8_bytes_whatever_the_encoding() {
    let clean = parse_json("", "é1 2");
    assert_eq!(places(&clean), [(4, 5)]);
    let utf16: Vec<u8> = "\u{feff}é1 2".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for saved in ["\u{feff}é1 2".as_bytes(), &utf16, b"\xe91 2"] {
        assert_eq!(parse_json("", saved), clean);
    }
}

#[test]
fn a_guessed_encoding_is_told_and_may_be_named() {
    assert!(parse("", b"\xe91").stderr.contains("was read as windows-1252"));
    let named = parse("--encoding windows-1251", b"\xe91");
    assert!(named.stdout.contains("й1") && named.stderr.is_empty(), "{named:?}");
    parse("--encoding utf-8", b"\xe91").assert_refused(2, "line 1 is not valid UTF-8");
    parse("--encoding runes", "").assert_refused(2, "not an encoding");
}

#[test]
fn a_list_of_abstract_strings_may_end_in_empty_lines_or_have_only_carriage_returns() {
    let run = |input| parse("--each-line --abstract --format json", input);
    for saved in ["\"1\"\n\"+\"\n \n\n", "\"1\"\r\"+\"\r", "\"1\"\n\"+\""] {
        assert_eq!(run(saved), run("\"1\"\n\"+\"\n"));
    }
}
