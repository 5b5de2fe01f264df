use ysc_languages::Catalog;

use crate::support::{accepts, assert_mentions};

/// The text of each node of a rule in the first tree, outer ones first.
fn spans(text: &str, rule: &str) -> Vec<String> {
    let pack = Catalog::bundled().find("T-SQL").unwrap();
    let parser = pack.language().unwrap().parser();
    let parse = parser.parse_text(text).unwrap();
    let tree = parse.forest.trees().next().expect(text);
    let (mut found, mut pending) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = pending.pop() {
        if node.name().split('<').next() == Some(rule) {
            found.push(node.text().to_owned());
        }
        pending.extend(Vec::from_iter(node.children()).into_iter().rev());
    }
    found
}

#[test]
fn messages_name_what_is_missing_and_not_its_keywords() {
    let pack = Catalog::bundled().find("tsql").unwrap();
    let parser = pack.language().unwrap().parser();
    for (text, expected) in [
        ("SELECT a, FROM t", "expected an expression, found"),
        ("SELECT a FROM WHERE", "expected a table name, found"),
        ("IF @a = 1 AND PRINT 1", "expected a condition, found"),
        ("INSERT t (a, ) VALUES (1)", "expected a column name, found"),
        ("EXEC (f(@sql))", "expected a string, found"),
        ("IF @a = 1 PRINT 1 ELSE", "expected a statement, found"),
    ] {
        assert_mentions(parser.check_text(text).unwrap().errors.remove(0).message, &[expected]);
    }
}

#[test]
fn go_separates_batches_only_alone_on_a_line_of_any_ending() {
    let pack = Catalog::bundled().find("mssql").unwrap();
    for end in ["\n", "\r\n", "\r"] {
        let script = |go| ["USE db -- first", go, "CREATE PROC p AS RETURN"].join(end);
        for go in ["GO", "\tgo 2 ", "GO -- next"] {
            assert!(accepts(&pack, &script(go)), "{:?}", script(go));
        }
        for other in ["GO;", "; GO", "GOOD", "/* GO */"] {
            assert!(!accepts(&pack, &script(other)), "{:?}", script(other));
        }
    }
}

#[test]
fn else_belongs_to_the_nearest_if_with_or_without_semicolons() {
    for inner in [
        "IF 2 = 2 BREAK ELSE PRINT 1",
        "IF 2 = 2 BREAK; ELSE PRINT 1;",
        "IF 2 = 2 BEGIN BREAK END; ELSE BEGIN PRINT 1 END",
    ] {
        let outer = format!("IF 1 = 1 {inner}");
        assert_eq!(spans(&format!("{outer} PRINT 2"), "if_statement"), [outer.as_str(), inner]);
    }
}

#[test]
fn the_parts_of_dynamic_sql_have_rules_of_their_own() {
    let text = "CREATE PROC p @n int AS DECLARE @s text = 'a' SET @s += LEFT(@t, 1) \
                SELECT @s = REPLACE(@s, 1, 2), n = 1 WHILE 1 = 1 EXEC (@s + 'b') \
                EXEC sp_executesql @stmt = @s";
    for (rule, expected) in [
        ("parameter_definition", &["@n int"][..]),
        ("variable_declaration", &["@s text = 'a'"]),
        ("variable_assignment", &["@s += LEFT(@t, 1)", "@s = REPLACE(@s, 1, 2)"]),
        ("function_call", &["REPLACE(@s, 1, 2)"]),
        ("while_statement", &["WHILE 1 = 1 EXEC (@s + 'b')"]),
        ("executed_text", &["@s + 'b'"]),
        ("execute_procedure", &["EXEC sp_executesql @stmt = @s"]),
        ("named_argument", &["@stmt = @s"]),
    ] {
        assert_eq!(spans(text, rule), expected);
    }
}
