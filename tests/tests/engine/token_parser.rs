//! The parser that takes one token at a time.

use ysc_runtime::engine::TokenParser;
use ysc_runtime::{Limits, TokenKind};
use ysc_tests::GrammarKind::{Any, Deterministic, Precedence};
use ysc_tests::{KINDS, LexerKind, Subject, for_seeds};

/// Asserts that `parser` is where reading `kinds` leads.
fn assert_has_read(subject: &Subject, parser: &mut TokenParser<'_>, kinds: &[TokenKind]) {
    let stuck = subject.read(&[kinds, &[TokenKind::INVALID]].concat(), true);
    assert_eq!(stuck.stuck_at, Some(kinds.len()));
    assert_eq!(parser.expectation().unwrap().kinds, stuck.expected(), "after {kinds:?}");
    let mut ended = parser.clone();
    let count = ended.finish().unwrap().map(|root| ended.nodes().count(root).to_string());
    let wanted = subject.read(kinds, true).count().map_or("infinite".into(), |n| n.to_string());
    assert_eq!(count.unwrap_or("0".into()), wanted, "after {kinds:?}");
}

#[test]
fn refused_tokens_and_abandoned_ones_leave_no_trace() {
    for grammar in [Any, Deterministic, Precedence] {
        for_seeds(50, |rng, notes| {
            let subject = Subject::random(rng, grammar, LexerKind::Letters);
            *notes = subject.to_string();
            let mut parser = TokenParser::new(&subject.language, 0, Limits::default());
            let (mut kinds, mut saved) = (Vec::new(), Vec::new());
            for _ in 0..20 {
                match rng.usize(..10) {
                    0 => saved.push((parser.save(), kinds.clone())),
                    1 if !saved.is_empty() => {
                        let (tops, earlier) = &saved[rng.usize(..saved.len())];
                        parser.restore(tops);
                        kinds.clone_from(earlier);
                    }
                    2 => drop(parser.finish().unwrap()),
                    choice => {
                        let kind = KINDS[choice % 3];
                        if parser.push(kind, kinds.len() as u32).unwrap() {
                            kinds.push(kind);
                        }
                    }
                }
                assert_has_read(&subject, &mut parser, &kinds);
            }
        });
    }
}

#[test]
fn popping_leads_back_to_the_start() {
    for_seeds(100, |rng, notes| {
        let subject = Subject::random(rng, Deterministic, LexerKind::Letters);
        *notes = subject.to_string();
        let mut parser = TokenParser::new(&subject.language, 0, Limits::default());
        let mut kinds = subject.kinds(&subject.random_text(rng));
        kinds.retain(|&kind| parser.push(kind, 0).unwrap());
        let saved = parser.save();
        if let Some(&last) = kinds.last() {
            assert!(parser.pop().unwrap() && parser.push(last, 0).unwrap());
            assert_has_read(&subject, &mut parser, &kinds);
        }
        assert!((0..1000).any(|_| !parser.pop().unwrap()));
        assert_has_read(&subject, &mut parser, &[]);
        parser.restore(&saved);
        assert_has_read(&subject, &mut parser, &kinds);
    });
}
