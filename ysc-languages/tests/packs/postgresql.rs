use ysc_languages::Catalog;

use crate::support::assert_mentions;

#[test]
fn messages_name_what_is_missing_and_not_its_keywords() {
    let pack = Catalog::bundled().find("postgresql").unwrap();
    let parser = pack.language().unwrap().parser();
    for (text, expected) in [
        ("SELCT 1", "a statement"),
        ("SELECT a, FROM t", "an expression"),
        ("SELECT a FROM WHERE", "a table name"),
        ("SELECT a FROM t WHERE AND b = 1", "a condition"),
        ("SELECT a::1", "a type"),
        ("UPDATE t SET a = 1, WHERE b = 2", "a column name"),
        ("DROP TABLE", "a table name"),
        ("GRANT SELECT ON t TO", "a role"),
        ("COMMENT ON t IS NULL", "a kind of object"),
    ] {
        let message = parser.check_text(text).unwrap().errors.remove(0).message;
        assert_mentions(&message, &[expected]);
        assert!(message.len() < 100, "{message}");
    }
}
