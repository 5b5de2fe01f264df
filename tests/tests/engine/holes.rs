//! Holes, and several languages at once.

use std::sync::LazyLock;

use ysc_runtime::engine::check_any;
use ysc_runtime::{Language, Limits, Verdict};
use ysc_tests::{GrammarKind, LexerKind, Rng, Subject, for_seeds};

use crate::support::{automaton, language, literal};

static QUERIES: LazyLock<Language> = LazyLock::new(|| {
    let grammar = "script: statement | script ';' statement
        statement: query | 'grant' rest
        [<Skim>] rest: any_token_except<';'>*
        query: 'select' list 'from' NAME ['where' test] ['order' 'by' list]
        list: item | list ',' item
        item: value | value 'as' NAME | value 'as' label
        [<Reserved>] label: 'where' | 'and'
        test: comparison | test 'and' comparison
        comparison: value '=' value | value '<=' value | value 'in' '(' (list | query) ')'
        value: NAME | NUMBER | STRING | '(' value ')'";
    let lexer = r#"rule token = parse
        | ' '+ | "--" [^ '\n']* | '\n' { skip }
        | "/*" { push comment }
        | ['a'-'z' '_'] ['a'-'z' '_' '0'-'9']* { NAME }
        | ['0'-'9']+ { NUMBER }
        | '\'' ([^ '\''] | "''")* '\'' { STRING }
        and comment = parse
        | "*/" { pop }
        | "/*" { push comment }
        | _ { skip }"#;
    language(grammar, lexer)
});

/// An abstract string in which each `?` of a text is a hole.
fn holed(text: &str) -> String {
    text.split('?').map(|part| format!("{part:?}")).collect::<Vec<_>>().join(" ? ")
}

fn verdict(language: &Language, notation: &str) -> Verdict {
    language.parser().check(&automaton(notation)).unwrap().verdict
}

/// The witness of each error, with `^` before its place.
fn marked(notation: &str) -> Vec<String> {
    let report = QUERIES.parser().check(&automaton(notation)).unwrap();
    let mark = |mut error: ysc_runtime::SyntaxError| {
        assert!(
            notation[error.origin.range()].starts_with(&error.witness[error.witness_range.clone()])
        );
        error.witness.insert(error.witness_range.start, '^');
        error.witness
    };
    report.errors.into_iter().map(mark).collect()
}

#[test]
fn a_hole_may_be_nothing_a_part_of_a_token_or_many_tokens() {
    for text in [
        "?",
        "select a from t ?",
        "select a from tbl_? where a = 1",
        "sel?ct a fr? t",
        "?lect a from t",
        "select a from t where a <?1",
        "select a from t where ?",
        "select a from t where a ? (1, 2)",
        "select a from t where a in ? and b = 1",
        "? order by a",
        "select a from t ?? b ? c",
        "select 'a?b' from t /* ? /* ? */ */ -- ?",
    ] {
        assert_eq!(verdict(&QUERIES, &holed(text)), Verdict::Valid, "{text}");
    }
}

#[test]
fn a_certain_error_is_found_before_between_and_after_holes() {
    for wanted in [
        "select ^, a from …",
        "select … from t where a = ^= …",
        "select a from … where ^where a",
        "select a from t where … and ^and b = 1",
        "select … from … where … and^",
        "select a from t where a in (…, ^)",
    ] {
        assert_eq!(marked(&holed(&wanted.replace('^', "").replace('…', "?"))), [wanted]);
    }
}

#[test]
fn a_hole_opens_and_closes_no_bracket_quote_or_comment() {
    for wanted in [
        "select (a ^from …",
        "select a from t where a in (…^",
        "select a from t where a in …^)",
        "select a from t where a = ^'…",
        "select a from t where a = … ^' and b = 1",
        "select a ^/* … from t",
        "select a from t … ^*/",
        "select a^ -- … from t",
        "select a from t … ^- comment",
    ] {
        assert_eq!(marked(&holed(&wanted.replace('^', "").replace('…', "?"))), [wanted]);
    }
}

#[test]
fn each_path_has_fillings_of_its_own() {
    let notation = r#""select a from t " {"where a ", "order ", "where a = 1 "} ? {" 1", " b, c"}"#;
    assert_eq!(verdict(&QUERIES, notation), Verdict::Valid);
    let rounds = r#""select a from t" (" " ? " a = 1")+ {"", " order by " ?}"#;
    assert_eq!(verdict(&QUERIES, rounds), Verdict::Valid);
}

#[test]
fn a_mistake_on_each_of_two_branches_gives_two_errors() {
    let notation = r#""select a from " ? {" where = 1", " order by", " where a = 1"}"#;
    assert_eq!(marked(notation), ["select a from … where ^= 1", "select a from … order by^"]);
}

#[test]
fn a_mistake_in_a_later_round_of_a_loop_is_found() {
    let notation = r#""select a from " ? " where" (" a = 1")+"#;
    assert_eq!(marked(notation), ["select a from … where a = 1 ^a = 1"]);
}

#[test]
fn a_hole_leads_into_a_skimmed_rule_only_where_the_text_waits_for_one() {
    assert_eq!(verdict(&QUERIES, &holed("? a b c")), Verdict::Unproved);
    assert_eq!(verdict(&QUERIES, &holed("select a from t; ? a b c")), Verdict::Unproved);
    assert_eq!(verdict(&QUERIES, &holed("grant ? a b c")), Verdict::Unproved);
    assert_eq!(verdict(&QUERIES, &holed("select a from t ? a b c")), Verdict::Invalid);
}

#[test]
fn a_reserved_word_is_a_name_only_after_written_text() {
    assert_eq!(verdict(&QUERIES, &holed("select a from t ? as where from t")), Verdict::Valid);
    assert_eq!(verdict(&QUERIES, &holed("select a ? where from t")), Verdict::Invalid);
}

#[test]
fn the_forest_holds_the_fillings_and_the_colours_leave_them_out() {
    let notation = holed("select a from t where a ? 1");
    let input = automaton(&notation);
    let parse = QUERIES.parser().parse(&input).unwrap();
    let trees: Vec<_> = parse.forest.trees().collect();
    assert_eq!(trees.len(), 1);
    assert_eq!(QUERIES.parser().check_text(trees[0].text()).unwrap().verdict, Verdict::Valid);
    let coloured = parse.forest.colours(|_| true);
    let coloured: Vec<_> = coloured.iter().map(|(origin, _)| &notation[origin.range()]).collect();
    assert_eq!(coloured, ["select", "a", "from", "t", "where", "a", "1"]);
}

#[test]
fn holes_that_names_can_fill_need_no_search() {
    let mut limits = Limits::default();
    limits.search_steps = 0;
    let notation =
        format!(r#""select a from t where 1 = 1" {}"#, r#"{"", " and " ? " = " ?}"#.repeat(500));
    let report = QUERIES.parser().with_limits(limits).check(&automaton(&notation)).unwrap();
    assert_eq!(report.verdict, Verdict::Valid);
}

#[test]
fn many_holes_that_need_more_than_a_name_are_filled_and_hide_no_error() {
    let text = format!("select a from t where ?{}", " and a ? b".repeat(100));
    assert_eq!(verdict(&QUERIES, &holed(&text)), Verdict::Valid);
    assert_eq!(verdict(&QUERIES, &holed(&format!("{text} = = 1"))), Verdict::Invalid);
}

#[test]
fn a_value_is_wrong_only_if_every_language_rejects_it() {
    let languages = ["s: 'a' 'b'* 'c'", "s: 'a' 'd'+ 'e'"].map(literal);
    let parsers = languages.each_ref().map(Language::parser);
    let check = |notation| check_any(&parsers, &automaton(notation)).unwrap();
    assert_eq!(check(r#""a " {("b ")* "c", ("d ")+ "e"}"#).report.verdict, Verdict::Valid);
    assert_eq!(check(r#""a " ? {" c", " e"}"#).report.verdict, Verdict::Valid);
    assert_eq!(check(r#""a " ("d ")+ "e""#).reader, Some(1));
    let mixed = check(r#""a " {"b ", "d "} {"c", "e"}"#);
    let witnesses: Vec<_> = mixed.report.errors.iter().map(|error| &error.witness).collect();
    assert_eq!(witnesses, ["a d c", "a b e"]);
    assert_eq!(mixed.sources, [1, 0]);
}

/// All texts of up to `length` letters.
fn texts(length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for index in 0.. {
        if texts[index].len() == length {
            break;
        }
        texts.extend(['a', 'b', 'c'].map(|c| format!("{}{c}", texts[index])));
    }
    texts
}

fn is_correct(subject: &Subject, text: &str) -> bool {
    subject.read(&subject.kinds(text), false).stuck_at.is_none()
}

fn random_text(rng: &mut Rng) -> String {
    (0..rng.usize(..3)).map(|_| rng.char('a'..='c')).collect()
}

#[test]
fn the_verdict_agrees_with_trying_all_short_fillings() {
    let fillings = texts(2);
    let mut seen = [0; 2];
    for_seeds(120, |rng, notes| {
        let subject = Subject::random(rng, GrammarKind::Any, LexerKind::Letters);
        let parts: [String; 4] = std::array::from_fn(|_| random_text(rng));
        let [first, left, right, last] = &parts;
        let notation = format!("{first:?} ? {{{left:?}, {right:?}}} ? {last:?}");
        *notes = format!("{subject}\n{notation}");
        let can_fill = |middle: &str| {
            let mut pairs = fillings.iter().flat_map(|x| fillings.iter().map(move |y| (x, y)));
            pairs.any(|(x, y)| is_correct(&subject, &format!("{first}{x}{middle}{y}{last}")))
        };
        let input = automaton(&notation);
        let parse = subject.language.parser().parse(&input).unwrap();
        assert_ne!(parse.report.verdict, Verdict::Unproved);
        for error in &parse.report.errors {
            assert!(!can_fill(error.witness.split('…').nth(1).unwrap()), "{}", error.witness);
        }
        if parse.report.verdict == Verdict::Valid {
            assert!(!parse.forest.is_empty());
            assert!(parse.forest.trees().take(3).all(|tree| is_correct(&subject, tree.text())));
        }
        seen[usize::from(parse.report.verdict == Verdict::Valid)] += 1;
    });
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn a_correct_text_with_a_stretch_cut_out_is_never_wrong() {
    let all = texts(4);
    for_seeds(60, |rng, notes| {
        let kind = [GrammarKind::Any, GrammarKind::Precedence][rng.usize(..2)];
        let subject = Subject::random(rng, kind, LexerKind::Letters);
        for text in all.iter().filter(|text| is_correct(&subject, text)).take(12) {
            let start = rng.usize(..=text.len());
            let notation =
                format!("{:?} ? {:?}", &text[..start], &text[rng.usize(start..=text.len())..]);
            *notes = format!("{subject}\n{notation}");
            assert_ne!(verdict(&subject.language, &notation), Verdict::Invalid);
        }
    });
}
