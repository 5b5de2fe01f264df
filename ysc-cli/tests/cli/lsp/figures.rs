//! Figures 19 to 22 of Grigorev, Verbitskaia, Ivanov, Polubelova and Mavchun, "String-Embedded Language Support in
//! Integrated Development Environment". Where T-SQL accepts one of their mistakes, another stands in its place.

use super::editor::Editor;

#[test]
fn figure_19_a_keyword_may_span_two_literals() {
    let mut editor = Editor::with_csharp(
        r#"Program.ExecuteImmediate(
            "ins" + "ert into x(a, b, c)" + "values(@a, @b, @c)");"#,
    );
    assert_eq!(editor.errors("A.cs"), [""; 0]);
    assert_eq!(editor.tokens("A.cs", "keyword", "tsql"), ["ins", "ert", "into", "values"]);
    assert_eq!(editor.tokens("A.cs", "parameter", "tsql"), ["@a", "@b", "@c"]);
}

#[test]
fn figure_20_each_language_has_its_colours_and_errors() {
    let mut editor = Editor::with_csharp(
        r#"Program.ExecuteImmediate("insert into y(x,v) values (1+*,2)");
        Program.ExecuteImmediate("select x from y where" + "v > 1");
        Program.Eval("123 +" + " 23 * 3 + 14");"#,
    );
    assert_eq!(editor.errors("A.cs"), ["1:*", "2:>"]);
    let keywords = ["insert", "into", "values", "select", "from"];
    assert_eq!(editor.tokens("A.cs", "keyword", "embedded"), keywords);
    assert_eq!(editor.tokens("A.cs", "variable", "tsql")[3..], ["x", "y", "where", "v"]);
    assert_eq!(editor.tokens("A.cs", "number", "tsql"), ["1", "2", "1"]);
    assert_eq!(editor.tokens("A.cs", "number", "calc"), ["123", "23", "3", "14"]);

    editor.replace("A.cs", "\"v > 1", "\" v > 1");
    assert_eq!(editor.errors("A.cs"), ["1:*"]);
    assert_eq!(editor.tokens("A.cs", "keyword", "tsql").last().unwrap(), "where");
}

#[test]
fn figure_21_each_branch_has_its_error_with_the_query_and_a_link() {
    let mut editor = Editor::with_csharp(
        r#"string query = "select first_name from person where";
        if (cond) {
            query = query + " b > 1 +/ 2";
        } else {
            query = query + " c < 1 = 3";
        }
        query = query + " and x > y";
        Program.ExecuteImmediate(query);"#,
    );
    let errors = editor.pushed("A.cs");
    assert_eq!(editor.ranges("A.cs", &errors), ["3:/", "5:="]);
    for (at, outcome, part) in [(0, "true", "b > 1 +/ 2"), (1, "false", "c < 1 = 3")] {
        let (error, clause) = (&errors[at], format!("when `cond` is {outcome}"));
        let query = format!("select first_name from person where {part} and x > y");
        assert!(
            error["message"]
                .as_str()
                .unwrap()
                .ends_with(&format!("\n{clause}, the query is: {query}"))
        );
        assert_eq!((&error["severity"], &error["code"]), (&1.into(), &"syntax".into()));
        let links = &error["relatedInformation"];
        assert_eq!(links[0]["message"], clause);
        assert_eq!(editor.location(&links[0]["location"]), "A.cs:2:cond");
        assert_eq!(
            editor.location(&links[1]["location"]),
            "A.cs:8:Program.ExecuteImmediate(query)"
        );
    }
}

#[test]
fn figure_22_a_bracket_has_a_partner_on_each_branch() {
    let mut editor = Editor::with_csharp(
        r#"var expr = "(1 + ";
        if (cond)
            expr = expr + " 2)";
        else
            expr = expr + " (3))";
        Program.Eval(expr);"#,
    );
    assert_eq!(editor.highlights("A.cs", "‸(1 +"), ["1:(", "3:)", "5:)"]);
    assert_eq!(editor.highlights("A.cs", "2)‸"), ["1:(", "3:)"]);
    assert_eq!(editor.highlights("A.cs", "(3)‸)"), ["1:(", "5:)"]);
    assert_eq!(editor.highlights("A.cs", "(3‸))"), ["5:(", "5:)"]);
    assert_eq!(editor.highlights("A.cs", "1 ‸+"), [""; 0]);
    assert_eq!(editor.highlights("A.cs", "Eval‸("), [""; 0]);
}
