use ysc_macros::grammar;

grammar! {
    /// The module takes attributes.
    pub(crate) mod text;
    grammar = "tests/generated/specs/g.yrd";
    lexer = "tests/generated/specs/g.fsl";
}

grammar! { mod tokens; grammar = "tests/generated/specs/g.yrd" }

#[test]
fn one_grammar_reads_text_with_a_lexer_and_tokens_without() {
    use tokens::Token::{A, B};
    assert_eq!(text::parse("a abb b ab"), Ok(()));
    assert_eq!(text::parse("a abbb").unwrap_err().expected(), ["A", "B"]);
    assert_eq!(tokens::parse([A, A, B, B].into_iter().enumerate()), Ok(()));
    assert_eq!(tokens::parse([A, B, B].into_iter().enumerate()).unwrap_err().span(), 2..3);
}

grammar! {
    mod conditional;
    literals_only;
    define = "loud";
    define = "other";
    grammar {
        /// A doc comment is a comment.
        [<Start>] s -> u8:
        #if loud
            "HELLO" { 1 }
        #else
            "hello" { 2 }
        #endif
    }
}

#[test]
fn names_are_defined_for_conditions() {
    assert_eq!(conditional::parse("HELLO"), Ok(1));
    assert!(conditional::parse("hello").is_err());
}

grammar! {
    mod foreign;
    no_actions;
    grammar { r#"{ open System }
        [<Start>] s: 'let' n=WORD { printfn "%A" n }"# }
    lexer { r"rule token = parse | ' ' { token lexbuf } | '\p{Greek}'+ { WORD(lexeme lexbuf) }" }
}

#[test]
fn a_spec_that_is_not_made_of_rusts_tokens_is_a_string() {
    assert_eq!(foreign::parse("let λ").unwrap().to_string(), r#"(s "let" "λ")"#);
}

macro_rules! counter {
    ($name:ident, $word:literal, $step:expr) => {
        grammar! {
            mod $name;
            literals_only;
            grammar { [<Start>] s -> usize: all=$word* { all.len() * $step } }
        }
    };
}

counter!(ticks, "tick", 1 + 1);

#[test]
fn another_macro_can_write_the_call() {
    assert_eq!(ticks::parse("tick tick tick"), Ok(6));
}

#[test]
fn parsers_and_what_they_give_are_shared_between_threads() {
    static PARSER: foreign::SParser = foreign::SParser::new();
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let parse = |text| std::thread::spawn(move || shared(shared(&PARSER).parse(text)));
    let (good, bad) = (parse("let α"), parse("let"));
    assert!(good.join().unwrap().is_ok());
    let error: Box<dyn std::error::Error + Send + Sync> = bad.join().unwrap().unwrap_err().into();
    assert_eq!(error.to_string(), "1:4: expected WORD, found the end of the input");
}
