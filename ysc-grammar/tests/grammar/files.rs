use std::path::Path;

use ysc_grammar::{Input, Status, compile};

use crate::support::Compiled;

#[test]
fn a_file_without_a_header_shares_the_namespace_of_its_includer() {
    let files = [
        ("g.yrd", "#define wide\ninclude \"lib/a.yrd\"\nmodule Main\n[<Start>] s: a\nsupplied: S"),
        ("lib/a.yrd", "include \"b.yrd\"\na: b supplied\nunreached: undefined"),
        ("lib/b.yrd", "b: B\n#if wide\n W\n#endif"),
    ];
    let compiled = Compiled::files(&files);
    assert_eq!((compiled.outcome.files.len(), compiled.problems().len()), (3, 0));
    assert_eq!(compiled.bnf(), ["s: a", "a: b supplied", "b: B W", "supplied: S"]);
}

#[test]
fn a_file_that_two_modules_include_is_read_once_and_serves_both() {
    let files = [
        ("g.yrd", "include \"m.yrd\" include \"c.yrd\" module Main open M\n[<Start>] s: m c"),
        ("m.yrd", "include \"./c.yrd\" module M public m: c"),
        ("c.yrd", "%left C\nc: C"),
    ];
    assert_eq!(Compiled::files(&files).bnf(), ["s: m c", "m: c", "c: C"]);
}

#[test]
fn modules_keep_their_private_rules_apart() {
    let text = "module A public a: x x: X\n[<AllPublic>] module B b: x private x: Y\nmodule Main open A, B\n[<Start>] s: a b";
    assert_eq!(Compiled::text(text, &[]).bnf(), ["s: a b", "a: x", "b: x", "x: X", "x: Y"]);
}

#[test]
fn a_rule_that_cannot_be_seen_is_explained() {
    let text = "module A public a: X hidden: X\nmodule B public a: X\nmodule C public c: X\nmodule Main open A, B\n[<Start>] s: a hidden c";
    let compiled = Compiled::text(text, &[]);
    assert_eq!(
        compiled.problems(),
        [
            "5:14: `a` is public in more than one of the opened modules",
            "5:16: the rule `hidden` is private to the module `A`",
            "5:23: no rule is named `c` in this module",
        ]
    );
    assert_eq!(compiled.notes()[1], "the module `C` has one: add `open C`");
    assert_eq!(
        Compiled::text("module M open N [<Start>] s: n", &[]).problems(),
        ["1:15: no module is named `N`"]
    );
}

#[test]
fn a_dialect_extends_and_overrides_what_it_includes() {
    let files = [
        (
            "g.yrd",
            "include \"middle.yrd\"\n[<Extend>] s: C\n[<Override>] t: Z\n[<Extend>] l<y>: y y",
        ),
        ("middle.yrd", "include \"base.yrd\"\n[<Extend>] s: B\n[<Extend>] t: Y"),
        ("base.yrd", "[<Start>] s: t l<A>\n[<Label(\"a t\"); Skim>] t: X\nl<x>: x"),
    ];
    let grammar = Compiled::files(&files).grammar();
    assert_eq!(grammar.to_string(), "s: t l<A> | B | C\nt: Z\nl<A>: A | A A\n");
    assert_eq!((grammar.rules[1].label.as_deref(), grammar.rules[1].skimmed), (Some("a t"), false));
    assert_eq!(
        Compiled::text("[<Start>] s: A\n[<Extend>] t: B", &[]).problems(),
        ["2:12: no rule is named `t`"]
    );
}

#[test]
fn the_root_file_comes_first_in_options_and_start_rules() {
    let files = [
        ("g.yrd", "options { prefer = none }\ninclude \"a.yrd\"\n[<Start>] s: A"),
        ("a.yrd", "options { prefer = shift conflicts = error }\n[<Start>] a: B"),
    ];
    let grammar = Compiled::files(&files).grammar();
    assert!(!grammar.options.prefer_shift && grammar.options.deny_conflicts);
    assert_eq!(grammar.starts.iter().map(|&it| &*grammar[it].name).collect::<Vec<_>>(), ["s", "a"]);
}

#[test]
fn a_cycle_of_includes_is_an_error() {
    let files = [("g.yrd", "include \"a.yrd\"\n[<Start>] s: A"), ("a.yrd", "\ninclude \"g.yrd\"")];
    assert_eq!(Compiled::files(&files).problems(), ["2:10: including `g.yrd` here makes a cycle"]);
}

#[test]
fn a_missing_include_is_one_error_and_is_watched() {
    let compiled = Compiled::files(&[("g.yrd", "include \"gone.yrd\"\n[<Start>] s: gone")]);
    assert!(matches!(&compiled.problems()[..], [only] if only.starts_with("1:10: cannot read")));
    assert!(compiled.outcome.files[1].ends_with("gone.yrd"));
    assert_eq!(compiled.outcome.status, Status::Invalid);
}

#[test]
fn a_missing_root_stops_the_work() {
    let outcome = compile(Input::File(Path::new("absent.yrd")), &[], &mut Default::default());
    assert_eq!(outcome.status, Status::Stopped);
}

#[test]
fn the_encoding_and_the_line_ends_make_no_difference() {
    let text = "\u{feff}[<Start>]\r\n#if x\r\n#endif\r\ns: 'café' // à côté\r\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().skip(1).map(|c| c as u8).collect();
    for bytes in [text.as_bytes().to_vec(), utf16, latin1] {
        assert_eq!(Compiled::files(&[("g.yrd", bytes)]).bnf(), ["s: 'café'"]);
    }
}
