//! Draws an automaton in Graphviz's language. Text stays text, whatever characters it has.

use crate::Automaton;
use crate::notation::write_label;

/// The characters in one line of a label. Graphviz also refuses a string past 16 KiB, so each line
/// is a string of its own.
const LINE_LENGTH: usize = 60;

impl Automaton {
    /// A Graphviz graph. Edges are labelled in the [notation](Automaton::from_notation), with `ε`
    /// for an empty one and `#n` for a mark.
    ///
    /// ```
    /// # use ysc_automata::Automaton;
    /// let dot = Automaton::from_notation("[0-9] ?")?.to_dot();
    /// assert!(dot.contains(r#"0 -> 1 [label="[0-9]"];"#));
    /// # Ok::<(), ysc_automata::NotationError>(())
    /// ```
    pub fn to_dot(&self) -> String {
        let mut dot = String::from(
            "digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n  \
             edge [fontname=monospace];\n  start [shape=point];\n  start -> 0;\n",
        );
        for state in self.states().filter(|&state| self.is_accepting(state)) {
            dot += &format!("  {} [shape=doublecircle];\n", state.index());
        }
        for edge in self.all_edges() {
            let mut label = self.mark(edge.id).map(|mark| format!("#{mark}")).unwrap_or_default();
            write_label(&mut label, edge.label);
            let label = quoted(if label.is_empty() { "ε" } else { &label });
            dot += &format!("  {} -> {} [label={label}];\n", edge.from.index(), edge.to.index());
        }
        dot + "}\n"
    }
}

fn quoted(label: &str) -> String {
    let mut quoted = String::from('"');
    for (index, c) in label.chars().enumerate() {
        if index > 0 && index % LINE_LENGTH == 0 {
            quoted.push_str("\\n\" + \"");
        }
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
