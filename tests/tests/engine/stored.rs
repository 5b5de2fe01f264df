//! Tables as bytes: those of earlier releases, and damaged ones.

use ysc_runtime::{Language, TablesError, Verdict};
use ysc_tests::{GrammarKind, LexerKind, Subject, for_seeds};

use crate::support::{automaton, errors};

/// Users have such bytes in their generated code, so this file is never made again.
const FORMAT_1: &[u8] = include_bytes!("../../data/format-1.tables");
/// The version follows the signature.
const VERSION_AT: usize = 11;

#[test]
fn tables_of_format_1_still_load_and_mean_the_same() {
    let language = Language::from_bytes(FORMAT_1).unwrap();
    let parser = language.parser();
    let parse = parser.parse_text("1+2+3; /* a /* b */ */ say «é»; (4 5); # end").unwrap();
    assert_eq!(
        parse.forest.trees().map(|tree| tree.to_string()).collect::<Vec<_>>(),
        [concat!(
            r#"(program (statement (sum (sum (sum "1") "+" (sum "2")) "+" (sum "3")) ";") "#,
            r#"(statement "say" "«é»" ";") (statement (pair "(" (left "4" "5") ")") ";"))"#
        )]
    );
    let message = |text| parser.check_text(text).unwrap().errors[0].message.clone();
    assert_eq!(message("1+;"), "expected a sum, found `;`");
    assert_eq!(message("(1;"), "expected a number, found `;`");
    assert_eq!(parser.check_text("raw 1 2;").unwrap().verdict, Verdict::Unproved);
    assert_eq!(errors(&language, r#""1" ("+2")* {";", ")"}"#), [[")", "1)"]]);
    let sums = parser.with_start("sum").unwrap();
    assert_eq!(sums.check(&automaton(r#""1" ("+2")*"#)).unwrap().verdict, Verdict::Valid);
}

#[test]
fn tables_come_back_as_they_were_stored() {
    for_seeds(30, |rng, _| {
        let language = Subject::random(rng, GrammarKind::Precedence, LexerKind::Modal).language;
        assert_eq!(Language::from_bytes(&language.to_bytes()).unwrap().tables(), language.tables());
    });
}

#[test]
fn a_changed_byte_or_a_missing_end_is_an_error() {
    for at in 0..FORMAT_1.len() {
        let mut bytes = FORMAT_1.to_vec();
        bytes[at] ^= 1 << (at % 8);
        let (changed, cut) = (Language::from_bytes(&bytes), Language::from_bytes(&FORMAT_1[..at]));
        let wanted = if at < VERSION_AT { TablesError::NotTables } else { TablesError::Damaged };
        assert_eq!(cut.unwrap_err(), wanted);
        assert!(changed.unwrap_err() == wanted || at == VERSION_AT);
    }
}

#[test]
fn a_later_format_asks_for_a_newer_release() {
    let mut bytes = FORMAT_1.to_vec();
    bytes[VERSION_AT] = 99;
    assert_eq!(
        Language::from_bytes(&bytes).unwrap_err().to_string(),
        "the parser tables have format 99, which needs a newer ysc-runtime"
    );
}

/// FNV-1a.
fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.extend(bytes.iter().fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes());
    bytes
}

#[test]
fn damage_under_a_right_checksum_loads_or_is_an_error() {
    let fields = &FORMAT_1[..FORMAT_1.len() - 8];
    assert_eq!(with_checksum(fields.to_vec()), FORMAT_1);
    for_seeds(1_000, |rng, _| {
        let mut bytes = fields.to_vec();
        let at = rng.usize(VERSION_AT + 1..bytes.len());
        match rng.u8(..4) {
            0 => drop(bytes.remove(at)),
            1 => drop(bytes.splice(at..at, vec![0xff; rng.usize(1..12)])),
            _ => bytes[at] = rng.u8(..) >> rng.u8(..8),
        }
        match Language::from_bytes(&with_checksum(bytes)) {
            Ok(language) => assert!(Language::from_bytes(&language.to_bytes()).is_ok()),
            Err(error) => assert_eq!(error, TablesError::Damaged),
        }
    });
}
