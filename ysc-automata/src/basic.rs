//! The automata that all others are made from.

use crate::{Automaton, Builder, CharSet, Label, Origin};

impl Automaton {
    /// The one value `text`, which came from `origin` as [`Origin::part`] describes.
    pub fn text(text: &str, origin: Origin) -> Automaton {
        Automaton::one_edge(Label::Text(text), origin)
    }

    /// Any one character of `set`.
    pub fn one_of(set: &CharSet, origin: Origin) -> Automaton {
        Automaton::one_edge(Label::Set(set), origin)
    }

    /// Text that nobody knows.
    pub fn hole(origin: Origin) -> Automaton {
        Automaton::one_edge(Label::Hole, origin)
    }

    /// No value at all, not even the empty string.
    pub fn nothing() -> Automaton {
        Builder::new().build()
    }

    fn one_edge(label: Label<'_>, origin: Origin) -> Automaton {
        let mut builder = Builder::new();
        let end = builder.add_state();
        builder.add_edge(builder.start(), end, label, origin);
        builder.accept(end);
        builder.build()
    }
}
