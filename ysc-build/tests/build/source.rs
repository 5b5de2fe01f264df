use ysc_build::{ErrorKind, Spec};

use crate::{places, spec};

fn mistakes(grammar: &str) -> Vec<String> {
    places(spec(grammar).generate().unwrap_err().messages())
}

#[test]
fn code_in_another_language_is_refused_unless_it_is_ignored() {
    let fsharp = spec("{ open System }\n[<Start>] s: n=NUMBER { printfn \"%A\" n }");
    let error = fsharp.generate().unwrap_err();
    assert_eq!(error.messages().diagnostics().len(), 2, "{error}");
    assert!(error.to_string().contains("--no-actions"));
    let source = fsharp.no_actions(true).generate().unwrap().source().to_owned();
    assert!(syn::parse_file(&source).is_ok() && !source.contains("printfn"));
}

#[test]
fn a_syntax_error_in_an_action_is_shown_in_the_grammar() {
    let found = mistakes("[<Start>] s -> u8:\n  NUMBER { 1 + + 2 }");
    assert_eq!(found, ["g.yrd:2:16 this is not an expression in Rust: expected an expression"]);
}

#[test]
fn each_line_of_an_action_names_its_line_in_the_grammar() {
    let generated =
        spec("[<Start>] s -> u8: NUMBER {\n  let a = 1;\n\n  // why\n  a\n}").generate().unwrap();
    assert!(
        generated
            .source()
            .contains("let a = 1; // g.yrd:2\n\n        // why\n        a // g.yrd:5\n")
    );
}

#[test]
fn a_string_over_several_lines_is_copied_as_it_is() {
    let generated = spec("[<Start>] s -> &str: NUMBER { \"a\n  b\" }").generate().unwrap();
    assert!(generated.source().contains("\"a\n  b\""));
}

#[test]
fn only_the_rule_that_causes_it_is_asked_for_a_type() {
    let found = mistakes("[<Start>] s: t\nt: NUMBER { make() }");
    assert_eq!(found, ["g.yrd:2:1 the type of `t` cannot be inferred"]);
}

#[test]
fn a_rule_whose_alternatives_differ_in_type_can_be_used_but_not_bound() {
    assert!(spec("[<Start>] s: t { 1u8 }\nt: NUMBER | NUMBER NUMBER").generate().is_ok());
    let found = mistakes("[<Start>] s: x=t { x }\nt: NUMBER | NUMBER NUMBER");
    assert_eq!(found, ["g.yrd:1:14 `t` has no value, since its alternatives differ in type"]);
}

#[test]
fn l_attributes_are_typed_and_counted() {
    let found = mistakes("[<Start>] s: t<<1, 2>>\nt<<a>>: NUMBER");
    assert_eq!(
        found,
        [
            "g.yrd:1:14 `t` takes 1 L-attribute, and is given 2",
            "g.yrd:2:4 this L-attribute has no type"
        ]
    );
}

#[test]
fn a_binding_must_be_a_rust_name() {
    assert_eq!(
        mistakes("[<Start>] s: type=NUMBER { () }"),
        ["g.yrd:1:14 `type` cannot be the name of a Rust variable"]
    );
}

#[test]
fn code_and_types_past_their_limits_are_refused() {
    let deep = format!("[<Start>] s -> i8: NUMBER {{ {}1 }}", "-".repeat(100_000));
    assert!(mistakes(&deep)[0].contains("limit of 2000 tokens"));
    let within =
        format!("[<Start>] s -> i8: NUMBER {{ {}1{} }}", "(".repeat(1900), ")".repeat(1900));
    assert!(spec(&within).generate().is_ok());
    let doubling: String =
        (0..40).map(|n| format!("r{n}: a=r{0} b=r{0} {{ (a, b) }}\n", n + 1)).collect();
    assert!(
        mistakes(&format!("[<Start>] {doubling} r40: NUMBER"))[0].contains("cannot be inferred")
    );
}

#[test]
fn literals_stay_text_in_the_source() {
    let odd = r#"[<Start>] s: '`' | '*/' '\n' '"' | '\u{1}' | 'self' | '\\' '\u{202e}' | 'a b'"#;
    for spec in [Spec::from_text("g.yrd", odd), Spec::from_text("g.yrd", odd).literals_only()] {
        let generated = spec.generate().unwrap();
        assert!(syn::parse_file(generated.source()).is_ok());
        assert!(!generated.source().contains(['\u{1}', '\u{202e}']));
    }
}

#[test]
fn the_source_does_not_depend_on_the_folder_or_on_line_ends() {
    let grammar = "[<Start>]\ns -> u8: NUMBER {\n  let a = 1;\n  a\n}\n";
    let source = |name: &str, text: &str| {
        Spec::from_text(name, text).generate().unwrap().source().to_owned()
    };
    assert_eq!(source("a/g.yrd", grammar), source("b/c/g.yrd", &grammar.replace('\n', "\r\n")));
}

#[test]
fn a_namespace_is_a_path_of_modules() {
    let numbers = spec("[<Start>] s: NUMBER");
    let generated = numbers.clone().namespace("parsers::calc").generate().unwrap();
    assert!(
        generated
            .source()
            .contains("pub mod parsers {\n    /// A generated parser.\n    pub mod calc {")
    );
    assert_eq!(numbers.namespace("a b").generate().unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn an_inner_attribute_in_a_header_is_sent_to_the_module() {
    assert!(mistakes("{ #![allow(unused)] }\n[<Start>] s: NUMBER")[0].contains("parser's module"));
}
