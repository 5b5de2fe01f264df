use ysc_automata::Automaton;
use ysc_languages::Catalog;
use ysc_runtime::Verdict;

use crate::support::{accepts, assert_mentions};

fn first_message(language: &str, text: &str) -> String {
    let pack = Catalog::bundled().find(language).unwrap();
    pack.language().unwrap().parser().check_text(text).unwrap().errors.remove(0).message
}

#[test]
fn messages_name_what_is_missing_and_not_its_keywords() {
    let mistakes = [
        ("an expression", "SELECT a, FROM t"),
        ("a table name", "INSERT INTO (a) VALUES (1)"),
        ("a condition", "DELETE FROM t WHERE AND b = 1"),
        ("a column name", "INSERT INTO t (a, ) VALUES (1)"),
    ];
    for language in ["mariadb", "sqlite"] {
        for (missing, text) in mistakes {
            let expected = format!("expected {missing}, found");
            assert_mentions(first_message(language, text), &[&expected]);
        }
    }
}

#[test]
fn each_dialect_has_its_own_tokens() {
    let [mysql, sqlite] = ["mysql", "sqlite"].map(|name| Catalog::bundled().find(name).unwrap());
    for text in [r"SELECT 'it\'s'", "SELECT 1st", "SELECT t.order", "SELECT 1 # (\r\n, 2"] {
        assert!(accepts(&mysql, text) && !accepts(&sqlite, text), "{text}");
    }
    for text in [r"SELECT '\'", "SELECT [a b]", "SELECT :a, ?1", "SELECT 1 --(\r\n, 2"] {
        assert!(accepts(&sqlite, text) && !accepts(&mysql, text), "{text}");
    }
}

#[test]
fn a_hole_hides_no_later_mistake() {
    for language in ["mysql", "sqlite"] {
        let pack = Catalog::bundled().find(language).unwrap();
        let parser = pack.language().unwrap().parser();
        for (verdict, notation) in [
            (Verdict::Valid, r#""SELECT * FROM " ? " WHERE a IN " ?"#),
            (Verdict::Invalid, r#""SELECT * FROM " ? " WHERE WHERE a""#),
            (Verdict::Invalid, r#""UPDATE t_" ? " SET a = 1, WHERE b""#),
        ] {
            let report = parser.check(&Automaton::from_notation(notation).unwrap()).unwrap();
            assert_eq!(report.verdict, verdict, "{language}: {notation}");
        }
    }
}
