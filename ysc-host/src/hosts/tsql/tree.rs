//! Helpers for the trees of the pack `tsql`. None of them recurses.

use ysc_runtime::Node;

/// The name of a rule, without the arguments of its template.
pub(super) fn rule(node: Node<'_>) -> &str {
    node.name().split('<').next().unwrap_or("")
}

/// The children that are rules.
pub(super) fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    node.children().filter(|child| child.token().is_none()).collect()
}

pub(super) fn child<'t>(node: Node<'t>, name: &str) -> Option<Node<'t>> {
    node.children().find(|&child| rule(child) == name)
}

/// Whether one of the children is this word.
pub(super) fn has_word(node: Node<'_>, word: &str) -> bool {
    node.children().any(|child| child.text().eq_ignore_ascii_case(word))
}

/// The descendants of these rules that lie in no other of them, from left to right.
pub(super) fn outermost<'t>(node: Node<'t>, names: &[&str]) -> Vec<Node<'t>> {
    let (mut found, mut pending) = (Vec::new(), vec![node.children()]);
    while let Some(children) = pending.last_mut() {
        match children.next() {
            Some(next) if names.contains(&rule(next)) => found.push(next),
            Some(next) => pending.push(next.children()),
            None => _ = pending.pop(),
        }
    }
    found
}

/// The innermost node with the same text, or the first on the way that has one of these rules.
pub(super) fn core<'t>(mut node: Node<'t>, names: &[&str]) -> Node<'t> {
    loop {
        let mut children = node.children();
        match (children.next(), children.next()) {
            (Some(only), None) if !names.contains(&rule(node)) => node = only,
            _ => return node,
        }
    }
}

/// The last token, as a name without quotes and in lower case.
pub(super) fn last_name(mut node: Node<'_>) -> String {
    while let Some(last) = node.children().last() {
        node = last;
    }
    node.text().trim_matches(['[', ']', '"', ':']).to_lowercase()
}
