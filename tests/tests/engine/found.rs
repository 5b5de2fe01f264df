//! Cases that the judge finds only on many more seeds than it usually gets.

use ysc_runtime::Verdict;

use crate::support::{automaton, errors, language, literal};

#[test]
fn a_proof_has_no_empty_tree_that_skims() {
    let (language, input) =
        (literal("s: e 'x'  e: raw | { () }  [<Skim>] raw: 'r'?"), automaton(r#""x""#));
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(parse.report.verdict, Verdict::Valid);
    assert_eq!(
        Vec::from_iter(parse.forest.trees().map(|tree| tree.to_string())),
        [r#"(s (e) "x")"#]
    );
}

#[test]
fn an_early_end_is_shown_on_each_branch_of_a_token_that_eof_ends() {
    let language = language("s: LAST 'x'", "rule token = parse | ['a' 'b']+ eof { LAST }");
    assert_eq!(errors(&language, r#"{"a", "b"}"#), [["", "a"], ["", "b"]]);
}
