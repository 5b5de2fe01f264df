//! No damage to a spec causes a panic, or leaves it with neither tables nor an error.

use crate::support::link_with;

const SPEC: &str = r##"{ let s = r#"}"#; /* é */ }
let d = ['0'-'9'] (* a (* b *) *)
let w = [^ '\n' "ab"i] # ('x' | '\u{1F600}') // c
rule token = parse
| d+ ('.' d*)? { NUM(lexeme.parse()?) |> Some }
| "if"i | '\Zs' w { Parser.IF; push text }
| "(*" { depth := 1; comment lexbuf }
| '{' { block 1 lexbuf }
| eof { EOF }
and [<Literals>] text (a: int) = parse '\065' eof { pop } | _ { more; enter token }
and comment = parse
| "(*" { incr depth; comment lexbuf }
| "*)" { decr depth; if !depth = 0 then token lexbuf else comment lexbuf }
and block n = parse '}' { if n = 1 then B else block (n - 1) lexbuf } | _ { failwith "no" }
{ footer }"##;

#[test]
fn a_damaged_spec_gives_tables_or_an_error() {
    let whole: Vec<char> = SPEC.chars().collect();
    assert_eq!(link_with(SPEC, &["if/i", "+"]).messages, [""; 0]);
    let mut random = fastrand::Rng::with_seed(7);
    let mut working = 0;
    for _ in 0..600 {
        let mut damaged = whole.clone();
        for _ in 0..random.usize(1..4) {
            let mut stretch = |length: usize| {
                let start = random.usize(..=length);
                start..length.min(start + random.usize(..=1) * random.usize(..12))
            };
            let (place, source) = (stretch(damaged.len()), stretch(whole.len()));
            damaged.splice(place, whole[source].iter().copied());
        }
        if random.u8(..10) == 0 {
            damaged.truncate(random.usize(..=damaged.len()));
        }
        let spec: String = damaged.into_iter().collect();
        let linked = link_with(&spec, &["if/i", "+"]);
        let has_error = linked.messages.iter().any(|message| message.contains("error: "));
        assert_eq!(linked.lexer.is_none(), has_error, "{spec}\n{:?}", linked.messages);
        if !has_error {
            working += usize::from(!linked.lex("+1.5 if{é}(*(**)*)").is_empty());
        }
    }
    assert!(working > 50, "only {working} specs got as far as tables");
}
