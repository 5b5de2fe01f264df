use ysc_languages::{Catalog, ErrorKind, Judgement, Pack};
use ysc_runtime::{Automaton, Limits, Verdict};

use crate::support::{Folder, assert_mentions};

fn judge(pack: &Pack, notation: &str) -> Judgement {
    pack.check(&Automaton::from_notation(notation).unwrap(), Limits::default()).unwrap()
}

#[test]
fn branches_may_be_in_different_dialects_but_one_value_may_not() {
    let sql = Catalog::bundled().find("sql").unwrap();
    let apart = r#""SELECT " {"TOP 1 a FROM t", "`a` FROM t LIMIT 1, 2"} "; SELECT 1" (" + " ?)*"#;
    assert_eq!(judge(&sql, apart).report.verdict, Verdict::Valid);
    let mixed = r#""SELECT " {"TOP 1 ", ""} "a FROM t WHERE b = 1" {" LIMIT 1", ""}"#;
    let Judgement { report, pack, .. } = judge(&sql, mixed);
    let errors =
        Vec::from_iter(report.errors.iter().map(|it| (&mixed[it.origin.range()], &*it.witness)));
    assert_eq!(errors, [("LIMIT", "SELECT TOP 1 a FROM t WHERE b = 1 LIMIT 1")]);
    assert_eq!(pack.name(), "tsql");
}

#[test]
fn a_folder_may_stand_for_some_bundled_packs() {
    let folder = Folder::new();
    let open = |lines: &str| {
        folder.write("pack.toml", format!("format = 1\nname = 'data'\n{lines}"));
        folder.open()
    };
    let pack = open("any_of = ['json', 'calc']").unwrap();
    assert_eq!(judge(&pack, r#"{"[1]", "1 + 1"}"#).report.verdict, Verdict::Valid);
    assert_eq!(judge(&pack, r#""[1 + 1]""#).report.verdict, Verdict::Invalid);
    assert_eq!(open("any_of = ['cobol']").unwrap_err().kind(), ErrorKind::UnknownName);
    assert_mentions(open("any_of = []").unwrap_err(), &["at least one name"]);
    assert_mentions(open("any_of = ['sql']").unwrap_err(), &["name its dialects"]);
    assert_mentions(
        open("any_of = ['json']\nlexer = 'l.fsl'").unwrap_err(),
        &["no `lexer` of its own"],
    );
}
