//! Parses a file again after an edit, and reuses the syntax tree outside the stretch that has changed.

use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

/// The syntax trees of the earlier texts of one file, for [`Unit::lower_again`](crate::Unit::lower_again).
#[derive(Debug, Default)]
pub struct SyntaxCache {
    /// One for each time that a front end parses in one lowering.
    slots: Vec<(String, Tree)>,
    next: usize,
}

impl SyntaxCache {
    pub(super) fn rewind(&mut self) {
        self.next = 0;
    }

    pub(super) fn parse(&mut self, language: Language, text: &str) -> Option<Tree> {
        let slot = self.slots.get_mut(self.next);
        let old =
            slot.as_deref().filter(|(_, tree)| *tree.language() == language).map(|(old, tree)| {
                let mut tree = tree.clone();
                tree.edit(&difference(old.as_bytes(), text.as_bytes()));
                tree
            });
        let tree = parse(&language, text, old.as_ref())?;
        match slot {
            // What was guessed about half-typed code must not outlive it.
            Some((_, sound)) if tree.root_node().has_error() && !sound.root_node().has_error() => {}
            Some(slot) => *slot = (text.to_owned(), tree.clone()),
            None => self.slots.push((text.to_owned(), tree.clone())),
        }
        self.next += 1;
        Some(tree)
    }
}

pub(super) fn parse(language: &Language, text: &str, old: Option<&Tree>) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(language).ok()?;
    parser.parse(text, old)
}

/// One edit that covers all differences.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let from_end = old[start..].iter().rev().zip(new[start..].iter().rev());
    let kept = from_end.take_while(|(a, b)| a == b).count();
    let point = |before: &[u8]| Point {
        row: before.iter().filter(|&&byte| byte == b'\n').count(),
        column: before.iter().rev().take_while(|&&byte| byte != b'\n').count(),
    };
    InputEdit {
        start_byte: start,
        old_end_byte: old.len() - kept,
        new_end_byte: new.len() - kept,
        start_position: point(&old[..start]),
        old_end_position: point(&old[..old.len() - kept]),
        new_end_position: point(&new[..new.len() - kept]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sound_text_gets_the_tree_that_it_would_get_anew() {
        const PIECES: [&str; 9] = ["é", "'", "\n", "    ", "(", "x", "", "# ", "if a:\n"];
        let language = Language::from(tree_sitter_python::LANGUAGE);
        let first = "def f(a):\n    q = 'é'\n    if a:\n        q += 'b'\n    run(q)\nf(1)\n";
        let (mut random, mut cache) = (fastrand::Rng::with_seed(1), SyntaxCache::default());
        let nodes = |tree: &Tree| {
            let (mut all, mut pending) = (Vec::new(), vec![tree.root_node()]);
            while let Some(node) = pending.pop() {
                all.push((node.kind_id(), node.range()));
                pending.extend(node.children(&mut node.walk()));
            }
            all
        };
        for _ in 0..500 {
            let start = first.floor_char_boundary(random.usize(..first.len()));
            let end = first.floor_char_boundary(start + random.usize(..3));
            let text =
                [&first[..start], PIECES[random.usize(..PIECES.len())], &first[end..]].concat();
            cache.rewind();
            let (again, anew) =
                (cache.parse(language.clone(), &text), parse(&language, &text, None));
            if let Some(anew) = anew.filter(|tree| !tree.root_node().has_error()) {
                assert_eq!(nodes(&again.unwrap()), nodes(&anew), "{text}");
            }
        }
    }
}
