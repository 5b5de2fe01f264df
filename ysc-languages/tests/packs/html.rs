//! The `html` pack on sets of strings, and its messages. Its samples cover plain text.

use ysc_automata::Automaton;
use ysc_languages::Catalog;
use ysc_runtime::{Report, Verdict};

fn check(notation: &str) -> Report {
    let pack = Catalog::bundled().find("html").unwrap();
    pack.language().unwrap().parser().check(&Automaton::from_notation(notation).unwrap()).unwrap()
}

fn witnesses(notation: &str) -> Vec<String> {
    check(notation).errors.into_iter().map(|error| error.witness).collect()
}

#[test]
fn output_that_is_built_in_loops_and_branches_is_proved() {
    for notation in [
        r#""<table>\n" ("\t<tr>\n" ("\t\t<td>" ? "</td>\n")* "\t</tr>\n")* "</table>\n""#,
        r#""<" {"html", "body"} ">""#,
        r#""<ul>" ("<li" {" class='on'",} ">" ([a-z])+)* "</ul>""#,
        r#""<select>" ("<option value=\"" ([0-9])+ "\"" {" selected",} ">" ?)* "</select>""#,
        r#""<a href='" ? "' " ? ">" ? "</a><script>" ? "</script><!--" ? "-->""#,
        r#""<p>" ("<b>a</b>" {"<p>", "<br>", "<div>b</div>"})*"#,
    ] {
        assert_eq!(check(notation).verdict, Verdict::Valid, "{notation}");
    }
}

#[test]
fn only_the_wrong_branch_is_reported() {
    assert_eq!(witnesses(r#""<" {"b", "i"} ">a</b>""#), ["<i>a</b>"]);
    assert_eq!(witnesses(r#""<a href=\"a" {"\"",} "></a>""#), ["<a href=\"a></a>"]);
    assert_eq!(witnesses(r#""<table>" {"<tr>",} "<td>a</table>""#), ["<table><td>a</table>"]);
}

#[test]
fn a_hole_may_be_part_of_a_tag_but_closes_no_element() {
    assert_eq!(check(r#""<h" ? ">a</h1><b" ? "></b>""#).verdict, Verdict::Valid);
    assert_eq!(witnesses(r#""<div>" ?"#), ["<div>…"]);
}

#[test]
fn an_unknown_name_on_one_branch_leaves_the_whole_unproved() {
    assert_eq!(check(r#"{"<b></b>", "<my-a></my-b>"}"#).verdict, Verdict::Unproved);
}

#[test]
fn messages_speak_of_tags_and_attributes() {
    for (text, expected) in [
        ("<b><i>a</b></i>", "expected content or `</i>`, found `</b>`"),
        ("</div>", "expected content, `</html>` or the end of the input, found `</div>`"),
        ("<div>a", "expected content or `</div>`, found the end of the input"),
        ("<p><b><div>", "expected inline content or `</b>`, found `<div`"),
        ("<a>b<a>", "expected content or `</a>`, found `<a`"),
        ("<table>a", "expected a part of the table or `</table>`, found `a`"),
        ("<a href='a>b</a>", "this `'` is never closed"),
        ("<a href=>", "expected the value of the attribute, found `>`"),
        ("<div id=a <b>", "expected an attribute or `>`, found `<`"),
        ("<script>a", "this `<script` is never closed"),
    ] {
        assert_eq!(check(&format!("\"{text}\"")).errors[0].message, expected);
    }
}
