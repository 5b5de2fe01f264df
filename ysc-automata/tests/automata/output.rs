//! Printing as notation and as Graphviz.

use ysc_automata::{Automaton, Origin};

use crate::model::*;

#[test]
fn printed_notation_reads_back_as_the_same_values() {
    for_seeds(500, |rng| {
        let automaton = random_automaton(rng, ANY);
        let Some(line) = automaton.to_notation(limit()).unwrap() else {
            return assert!(automaton.is_empty());
        };
        assert_eq!(
            texts(&words_up_to(&read(&line), 4)),
            texts(&words_up_to(&automaton, 4)),
            "{line}"
        );
    });
}

#[test]
fn any_character_survives_printing() {
    let text: String = ('\0'..='\u{400}').chain(['\u{202e}', char::MAX]).collect();
    let set = text.chars().step_by(3).collect();
    let parts =
        [Automaton::text(&text, Origin::default()), Automaton::one_of(&set, Origin::default())];
    for automaton in parts {
        let line = automaton.to_notation(limit()).unwrap().unwrap();
        assert!(!line.contains(char::is_control));
        assert!(
            read(&line)
                .values()
                .map(|value| value.text())
                .eq(automaton.values().map(|value| value.text()))
        );
    }
}

#[test]
fn text_in_a_drawing_stays_text() {
    let dot = Automaton::text("\"];\\N&lt;\n", Origin::default()).to_dot();
    assert!(dot.contains(r#"  0 -> 1 [label="\"\\\"];\\\\N&amp;lt;\\n\""];"#), "{dot}");
    assert!(dot.contains("  1 [shape=doublecircle];"));
}
