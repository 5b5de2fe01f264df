//! The colours and the delimiter pairs of a language: guessed from its tables, or read from the XML file of
//! A. Ivanov, "Support of string-embedded languages in IDE".
//!
//! ```
//! use ysc_highlighting::{Colour, Highlighting};
//! use ysc_runtime::{Automaton, Origin};
//!
//! let grammar = ysc_build::Spec::from_text("g.yrd", "[<Start>] s: 'insert' | '(' s ')'");
//! let language = grammar.literals_only().compile()?.into_language();
//! let highlighting = Highlighting::guess(&language);
//!
//! let input = Automaton::from_notation(r#""(ins" "ert)""#)?;
//! let forest = language.parser().parse(&input)?.forest;
//! let colours = highlighting.colours(&forest);
//! assert_eq!(colours[1], (Origin::new(0, 2..5), Colour::Keyword));
//! assert_eq!(colours[2], (Origin::new(0, 8..11), Colour::Keyword));
//!
//! let bracket = forest.matches(highlighting.delimiters()).at(Origin::new(0, 1..2));
//! assert_eq!(bracket.ok_or("no pair")?.partners, [Origin::new(0, 11..12)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod colour;
mod error;
mod guess;
mod names;
mod scheme;
mod xml;

pub use colour::Colour;
pub use error::Error;
pub use scheme::Highlighting;
pub use xml::{new_xml, updated_xml};
