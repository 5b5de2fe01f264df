//! The values and origins of C#'s literals.

use ysc_automata::Label;

use crate::support::{sites, texts};

fn program(value: &str) -> String {
    format!("class A {{ object F(string x) => new Npgsql.NpgsqlCommand({value}); }}")
}

#[test]
fn each_form_of_literal_has_its_value() {
    for (written, value) in [
        (r#""a \x41\u0042\t\"\\""#, "a AB\t\"\\"),
        (r#"@"a \n""b""""#, r#"a \n"b""#),
        (r#"@"""a"" b""#, r#""a" b"#),
        (r#"$"a {{{x}}} {{""#, "a {…} {"),
        (r#"$@"a \{x}""""#, r#"a \…""#),
        (r#""""a "b" {c}""""#, r#"a "b" {c}"#),
        ("\"\"\"\r\n    a\r\n\r\n      b\r\n    \"\"\"", "a\n\n  b"),
        ("$$\"\"\"\n  {a} {{x}} b\n  {{x}}\n  \"\"\"", "{a} … b\n…"),
        (r#""a " + '\'' + nameof(A.F) + null + true"#, "a 'FTrue"),
    ] {
        assert_eq!(texts(&[("A.cs", &program(written))]), [value], "{written}");
    }
}

#[test]
fn each_character_comes_from_where_it_is_written() {
    let source = program("\"é \\x41\" + $@\"b\"\"{x}c\" + \"\"\"\n  d\n  e\n  \"\"\"");
    let all = sites(&[("A.cs", &source)]);
    let text = all[0].text();
    let mut pairs = Vec::new();
    for edge in text.states().flat_map(|state| text.edges(state)) {
        if let Label::Text(run) = edge.label {
            pairs.push((run, &source[edge.origin.range()]));
        }
    }
    pairs.retain(|(run, written)| run != written);
    pairs.sort_unstable();
    assert_eq!(pairs, [("\"", "\"\""), ("A", "\\x41")]);
}

#[test]
fn a_cache_gives_what_a_closure_in_its_key_makes() {
    let value = r#"cache.GetOrAdd(
        new KeyValuePair<Func<string, string>, string>(table => $"TABLE {table}", "t"),
        static pair => pair.Key(pair.Value))"#;
    assert_eq!(texts(&[("A.cs", &program(value))]), ["TABLE t"]);
}
