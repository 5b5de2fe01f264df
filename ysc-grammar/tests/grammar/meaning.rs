use ysc_grammar::{Code, Grammar, Variable};

use crate::support::{problems, rules};

fn text(code: &Option<Code>) -> &str {
    code.as_ref().map_or("", |code| &code.text)
}

/// Each definition that captures anything, with the names. One that is only handed on is in brackets.
fn captures(grammar: &Grammar) -> Vec<String> {
    let name = |variable| match variable {
        Variable::Parameter(id, index) => &*grammar[id].parameters[index].pattern.text,
        Variable::Item(id, index) => text(&grammar[id].items[index].binding),
    };
    let lines = grammar.definitions.iter().filter(|it| !it.captures.is_empty()).map(|definition| {
        let names = definition.captures.iter().map(|capture| match name(capture.variable) {
            name if capture.named => format!(" {name}"),
            name => format!(" [{name}]"),
        });
        format!("{}:{}", definition.name, names.collect::<String>())
    });
    lines.collect()
}

#[test]
fn an_alternative_keeps_all_that_is_written_on_it() {
    let source = "s -> Vec<a::B<'a>>: @pair(-x=A {(l, r)}=t<<1, f(x)>> =>{ l > r }=>) {? Ok('}') }\n\
                  t<<n: u8, (a, b): (Vec<Vec<u8>>, u8), v: Vec<u8>>>: B";
    let compiled = rules(source);
    let sources = compiled.sources.clone();
    let grammar = compiled.grammar();
    assert_eq!(text(&grammar.definitions[0].declared_type), "Vec<a::B<'a>>");
    let alternative = &grammar.alternatives[0];
    assert_eq!(alternative.label.as_deref(), Some("pair"));
    let items: Vec<_> = (alternative.items.iter())
        .map(|it| (it.omitted, text(&it.binding), text(&it.arguments), text(&it.predicate)))
        .collect();
    assert_eq!(items, [(true, "x", "", ""), (false, "(l, r)", "1, f(x)", " l > r ")]);
    let action = alternative.action.as_ref().unwrap();
    assert!(action.fallible);
    assert_eq!(action.code.text, " Ok('}') ");
    assert_eq!(&sources.text(action.code.span.file)[action.code.span.range()], action.code.text);
    let parameters: Vec<_> = grammar.definitions[1]
        .parameters
        .iter()
        .map(|it| (&*it.pattern.text, text(&it.declared_type)))
        .collect();
    assert_eq!(parameters, [("n", "u8"), ("(a, b)", "(Vec<Vec<u8>>, u8)"), ("v", "Vec<u8>")]);
}

#[test]
fn equal_groups_are_one_definition_unless_they_hold_code() {
    assert_eq!(rules("s: (A | B) (A | B) (C)").grammar().definitions.len(), 2);
    assert_eq!(rules("s: (A { 1 }) (A { 1 })").grammar().definitions.len(), 3);
}

#[test]
fn a_group_captures_the_earlier_variables_that_it_names() {
    let grammar = rules("s: a=A b=B c=C (b=X (Y { a + b + later + it.c }) Z) later=D").grammar();
    assert_eq!(captures(&grammar), ["(X (Y) Z): [a]", "(Y): a b"]);
}

#[test]
fn a_template_hands_on_what_its_argument_captures() {
    let grammar =
        rules("s: t<<0>>\nt<<depth: u8>>: A | list<t<<depth + 1>>>\nlist<x>: x+").grammar();
    assert_eq!(captures(&grammar), ["(t): depth", "list<(t)>: [depth]"]);
}

#[test]
fn l_attributes_are_given_exactly_where_they_are_declared() {
    assert_eq!(
        problems("s: t | u<<1>> | with<t>\nt<<n: u8>>: A\nu: B\nwith<r>: r<<2>>"),
        ["2:4: `t` needs 1 L-attribute", "2:11: `u` takes no L-attributes",]
    );
}

#[test]
fn labels_and_skimming_reach_the_rules() {
    let grammar = rules("s: t\n[<Label(\"a thing\"); Skim>] t: A").grammar();
    assert_eq!(
        (grammar.rules[1].label.as_deref(), grammar.rules[1].skimmed),
        (Some("a thing"), true)
    );
}
