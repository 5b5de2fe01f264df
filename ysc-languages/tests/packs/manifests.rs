use ysc_languages::{Error, ErrorKind};

use crate::support::{Folder, MANIFEST, assert_mentions};

fn refusal(manifest: &str) -> Error {
    let folder = Folder::new();
    folder.write("pack.toml", manifest);
    let error = folder.open().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    error
}

#[test]
fn a_manifest_describes_its_pack() {
    let folder = Folder::new();
    let more =
        "description = 'Sums'\naliases = ['plus']\nhighlighting = 'h.xml'\nunambiguous = true";
    folder.write("pack.toml", format!("{MANIFEST}{more}"));
    folder.write("h.xml", "<SyntaxDefinition/>");
    let pack = folder.open().unwrap();
    assert_eq!((pack.name(), pack.description()), ("sums", "Sums"));
    assert_eq!(pack.aliases().collect::<Vec<_>>(), ["plus"]);
    assert!(pack.highlighting().is_ok());
    assert_eq!(pack.folder(), Some(folder.path().as_path()));
    assert!(pack.is_unambiguous());
}

#[test]
fn a_manifest_may_be_utf_16_with_crlf() {
    let folder = Folder::new();
    let text = format!("\u{feff}{}", MANIFEST.replace('\n', "\r\n"));
    folder.write("pack.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert!(folder.accepts("1 + 2"));
}

#[test]
fn all_mistakes_of_a_manifest_are_reported_at_their_places() {
    let error =
        refusal("format = 1\nname = 'a b'\ngrammar = 'no.yrd'\nlexxer = 'l.fsl'\naliases = 3");
    assert_eq!(error.diagnostics().len(), 5);
    assert_mentions(
        &error,
        &["lacks the key `lexer`", "pack.toml:2:8", "no.yrd`", "pack.toml:3:11"],
    );
    assert_mentions(&error, &["unknown key `lexxer`", "expected a list of strings"]);
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are_judged() {
    let error = refusal("format = 2\nnovelty = true");
    assert_eq!(error.diagnostics().len(), 1);
    assert_mentions(error, &["format 2 needs a newer ysc"]);
}

#[test]
fn a_manifest_needs_a_format() {
    assert_mentions(refusal(""), &["lacks `format = 1`"]);
    for format in ["0", "-1", "'1'", "1.0"] {
        assert_mentions(refusal(&format!("format = {format}")), &["the number of a format"]);
    }
}

#[test]
fn text_that_is_not_toml_is_an_error_at_its_place() {
    assert_mentions(refusal("format = 1\nname = sums"), &["pack.toml:2:8"]);
    assert_mentions(refusal(&format!("a = {}", "[".repeat(100_000))), &["pack.toml:1:"]);
}
