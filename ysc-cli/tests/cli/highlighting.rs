//! `ysc gen --highlighting`, and the highlighting file of a pack.

use crate::support::{Folder, SUMS};

const GEN: &str = "gen g.yrd --lexer l.fsl --no-actions --highlighting -o sums.rs";

fn generated() -> Folder {
    let folder = Folder::new();
    assert_eq!(folder.run(GEN, "").status, 0);
    folder
}

#[test]
fn edits_and_line_ends_survive_a_grammar_that_grows() {
    let folder = generated();
    let edited = folder.read("sums.xml").replace(r#""number">"#, r#""constant"><!-- mine -->"#);
    let edited = edited.replace('\n', "\r\n");
    let folder = folder.with("sums.xml", &edited);
    assert_eq!(folder.run(&format!("{GEN} --check"), "").status, 0);
    assert_eq!((folder.run(GEN, "").status, folder.read("sums.xml")), (0, edited));

    let folder = folder.with("g.yrd", format!("{SUMS} | '(' sum ')'"));
    folder.run(&format!("{GEN} --check"), "").assert_refused(1, "sums.xml is out of date");
    assert_eq!(folder.run(GEN, "").status, 0);
    let xml = folder.read("sums.xml");
    assert!(xml.contains("\"constant\"><!-- mine -->\r\n    <Token> NUMBER"), "{xml}");
    assert!(xml.contains("<Left> '(' </Left>\r\n"), "{xml}");
}

#[test]
fn a_wrong_token_is_an_error_at_its_line_and_nothing_is_written() {
    let folder = generated();
    let wrong = folder.read("sums.xml").replace("NUMBER", "FLOAT");
    let folder = folder.with("sums.xml", &wrong).with("sums.rs", "old");
    folder.run(GEN, "").assert_refused(1, "no token is named `FLOAT`\n  --> sums.xml:10:13");
    assert_eq!([folder.read("sums.xml"), folder.read("sums.rs")], [wrong, "old".to_owned()]);
}

#[test]
fn the_file_needs_a_name_of_its_own() {
    let folder = Folder::new();
    folder.run("gen g.yrd --highlighting", "").assert_refused(2, "`-o` must name a file");
    folder.run("gen g.yrd --highlighting -o a.xml", "").assert_refused(2, "would be one file");
}

#[test]
fn a_new_pack_has_a_file_that_its_test_checks() {
    let folder = Folder::new();
    assert_eq!(folder.run("pack new query", "").status, 0);
    let xml = folder.read("query/highlighting.xml");
    assert!(xml.contains("keyword tag type") && xml.contains(r#"name="query""#), "{xml}");
    let folder = folder.with("query/highlighting.xml", xml.replace("STRING", "TEXT"));
    folder.run("pack test query", "").assert_refused(1, "no token is named `TEXT`");
}
