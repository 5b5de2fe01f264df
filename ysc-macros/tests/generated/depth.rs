use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

const DEPTH: usize = 1_000_000;

fn nested(depth: usize) -> String {
    "(".repeat(depth) + "x" + &")".repeat(depth)
}

grammar! {
    mod direct;
    literals_only;
    grammar { [<Start>] s -> usize: '(' n=s ')' { n + 1 } | 'x' { 0 } }
}

grammar! {
    mod tree;
    literals_only;
    grammar { [<Start>] s: @nest('(' s ')') | 'x' }
}

grammar! {
    mod general;
    literals_only;
    grammar { [<Start>] s -> usize: '(' n=s ')' { n + 1 } | 'x' { 0 } | s '+' s { 0 } | ERROR { 0 } }
}

#[test]
fn actions_run_a_million_deep() {
    assert_eq!(direct::parse(&nested(DEPTH)), Ok(DEPTH));
}

#[test]
fn a_tree_a_million_deep_is_built_and_dropped() {
    let text = nested(DEPTH);
    assert_eq!(tree::parse(&text).unwrap().root().span(), 0..text.len());
}

#[test]
fn a_forest_a_million_deep_is_read_and_dropped() {
    assert_eq!(general::parse(&nested(DEPTH)), Ok(DEPTH));
}

#[test]
fn a_deep_tree_is_cloned_walked_and_printed() {
    let text = nested(50_000);
    let copy = tree::parse(&text).unwrap().clone();
    assert_eq!(copy.root().node().descendants().count(), 3 * 50_000 + 2);
    assert!(format!("{:?}", copy.root()).len() > text.len());
}

#[test]
fn an_error_deep_inside_is_reported_and_recovered_from() {
    let open = "(".repeat(50_000);
    assert_eq!(direct::parse(&open).unwrap_err().kind(), ParseErrorKind::UnexpectedEnd);
    let recovered = general::SParser::new().parse_recovering(&open);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(0), 1));
}
