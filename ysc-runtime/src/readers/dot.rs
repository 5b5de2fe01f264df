//! Draws the token graph, the stack graph and the forest in Graphviz's language. Text stays text.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use ysc_automata::Automaton;

use super::InputToken;
use crate::forest::{Alternative, Leaves, NodeId, Nodes, SPLICE};
use crate::graph::Merging;
use crate::graph::Walk;
use crate::stack::Mode;
use crate::{Forest, Language, LimitError, Parser, TokenKind};

/// How many texts of a token are shown, and how many characters of a text or a name.
const TEXTS: usize = 3;
const TEXT_LENGTH: usize = 24;
const NAME_LENGTH: usize = 80;

const FONTS: &str = "  node [fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\"];\n";

impl Forest<'_> {
    /// The forest as a Graphviz graph. An oval is a rule and a box is a token. A node with several alternatives has a
    /// dot for each, and a diamond is a part of a rule that is shared or that has alternatives of its own.
    pub fn to_dot(&self) -> String {
        let nodes = &self.nodes;
        let mut dot =
            format!("digraph forest {{\n  ordering=out;\n{FONTS}  edge [arrowsize=0.6];\n");
        let order = nodes.order(self.root.as_slice()).nodes;
        let mut uses = vec![0_u32; nodes.size()];
        let children = order.iter().flat_map(|&n| nodes.alternatives(n)).flat_map(|a| a.children);
        children
            .filter(|child| child.as_leaf().is_none())
            .for_each(|child| uses[child.index()] += 1);
        let has_choice = |node: NodeId| nodes.alternatives(node).nth(1).is_some();
        // What a tree would not show is left out, as far as that copies nothing.
        let is_spliced = |node: NodeId| {
            node.as_leaf().is_none()
                && Some(node) != self.root
                && uses[node.index()] == 1
                && !has_choice(node)
                && rule_name(self.language, nodes, node).is_none_or(|(_, hidden)| hidden)
        };
        for &node in order.iter().rev().filter(|&&node| !is_spliced(node)) {
            let look = match rule_name(self.language, nodes, node) {
                Some((name, false)) => format!("label={}", quoted(&[name])),
                _ => "label=\"\", shape=diamond, width=0.2, height=0.2".to_owned(),
            };
            let _ = writeln!(dot, "  {} [{look}];", id(node));
            for Alternative { id: number, children, .. } in nodes.alternatives(node) {
                let mut parent = id(node);
                if has_choice(node) {
                    let _ = writeln!(dot, "  a{number} [shape=point, width=0.08];");
                    let _ =
                        writeln!(dot, "  {parent} -> a{number} [arrowhead=none, style=dashed];");
                    parent = format!("a{number}");
                }
                let mut pending: Vec<NodeId> = children.iter().rev().copied().collect();
                while let Some(child) = pending.pop() {
                    if is_spliced(child) {
                        pending.extend(
                            nodes.alternatives(child).flat_map(|a| a.children.iter().rev()),
                        );
                    } else {
                        let _ = writeln!(dot, "  {parent} -> {};", id(child));
                    }
                }
            }
        }
        for leaf in self.leaves_in_trees() {
            let _ = writeln!(dot, "  t{leaf} [label={}, shape=box];", label(self.token(leaf)));
        }
        dot + "}\n"
    }

    /// The token graph as a Graphviz graph. A token that no tree holds is red, and an edge without a token is dashed.
    pub fn tokens_to_dot(&self) -> String {
        let mut dot = format!("digraph tokens {{\n  rankdir=LR;\n{FONTS}  node [shape=circle];\n");
        let tokens: Vec<InputToken<'_>> = self.tokens().collect();
        let mut edges: Vec<(u32, u32, Option<u32>)> = Vec::new();
        let (start, ends) = match &self.leaves {
            Leaves::Text { .. } => {
                edges.extend((0..tokens.len() as u32).map(|at| (at, at + 1, Some(at))));
                (0, vec![tokens.len() as u32])
            }
            Leaves::Graph(graph) => {
                for from in graph.vertices() {
                    let leaving = graph.leaving.successors(from).iter();
                    edges.extend(leaving.map(|&t| (from, graph.tokens[t as usize].to, Some(t))));
                    edges.extend(graph.empty.successors(from).iter().map(|&to| (from, to, None)));
                }
                let mut ends: Vec<u32> =
                    edges.iter().map(|edge| edge.1).chain([graph.start]).collect();
                ends.retain(|&vertex| graph.ends.get(vertex as usize) == Some(&true));
                ends.sort_unstable();
                ends.dedup();
                (graph.start, ends)
            }
        };
        let numbers = numbers_from(start, &edges);
        let _ = writeln!(dot, "  start [shape=point];\n  start -> 0;");
        for end in ends.iter().filter_map(|end| numbers.get(end)) {
            let _ = writeln!(dot, "  {end} [shape=doublecircle];");
        }
        for (from, to, token) in edges {
            let Some((from, to)) = numbers.get(&from).zip(numbers.get(&to)) else { continue };
            let look = match token.map(|token| tokens[token as usize]) {
                Some(token) if token.is_in_tree() => format!("label={}", label(token)),
                Some(token) => format!("label={}, color=red, fontcolor=red", label(token)),
                None => "style=dashed".to_owned(),
            };
            let _ = writeln!(dot, "  {from} -> {to} [{look}];");
        }
        dot + "}\n"
    }
}

impl Parser<'_> {
    /// The graph-structured stack of a whole parse, as a Graphviz graph. A vertex shows its LR state, and an edge the
    /// symbol that lies between two states. A state that is reduced at once gets no vertex.
    pub fn stack_to_dot(self, input: &Automaton) -> Result<String, LimitError> {
        let graph = self.token_graph(input)?;
        let machine =
            Walk::run_with(self, &graph, Mode { forest: true, skim: true }, Merging::None)?.machine;
        let (gss, nodes, mut accepted) = (machine.gss, machine.nodes, machine.accepted);
        accepted.sort_unstable();
        let leaves = Leaves::Graph(Box::new(graph));
        let forest = Forest { language: self.language, nodes, root: None, leaves };
        let mut dot = format!("digraph stack {{\n  rankdir=RL;\n{FONTS}  node [shape=circle];\n");
        for vertex in 0..gss.len() as u32 {
            let state = gss.state(vertex);
            let accepts = self.language.rows().accepts(state, TokenKind::END)
                && gss.links(vertex).any(|link| accepted.binary_search(&link.node).is_ok());
            let shape = if accepts { ", shape=doublecircle" } else { "" };
            let _ = writeln!(dot, "  v{vertex} [label=\"{state}\"{shape}];");
            for link in gss.links(vertex) {
                let label = symbol(&forest, link.node);
                let _ = writeln!(dot, "  v{vertex} -> v{} [label={label}];", link.below);
            }
        }
        Ok(dot + "}\n")
    }
}

/// Numbers the vertices breadth first. The edges are sorted by the vertex that they leave.
fn numbers_from(start: u32, edges: &[(u32, u32, Option<u32>)]) -> FxHashMap<u32, usize> {
    let (mut order, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
    let mut next = 0;
    while let Some(&from) = order.get(next) {
        let rest = &edges[edges.partition_point(|edge| edge.0 < from)..];
        for &(_, to, _) in rest.iter().take_while(|edge| edge.0 == from) {
            numbers.entry(to).or_insert_with(|| {
                order.push(to);
                order.len() - 1
            });
        }
        next += 1;
    }
    numbers
}

fn id(node: NodeId) -> String {
    node.as_leaf().map_or_else(|| format!("n{}", node.index()), |leaf| format!("t{leaf}"))
}

/// The name of a node's rule and whether trees hide it, unless the node is a part of a rule or a choice.
fn rule_name<'l>(language: &'l Language, nodes: &Nodes, node: NodeId) -> Option<(&'l str, bool)> {
    let grammar = &language.tables().grammar;
    let production =
        nodes.alternatives(node).next().filter(|way| way.production != SPLICE)?.production;
    let rule = &grammar.rules[grammar.productions[production as usize].rule as usize];
    Some((&rule.name, rule.hidden))
}

/// The label of a stack edge. A choice is labelled as its oldest member, which was made before it.
fn symbol(forest: &Forest<'_>, mut node: NodeId) -> String {
    loop {
        if let Some(leaf) = node.as_leaf() {
            return label(forest.token(leaf));
        }
        if let Some((name, _)) = rule_name(forest.language, &forest.nodes, node) {
            return quoted(&[name]);
        }
        node = forest.nodes.alternative(forest.nodes.first_alternative(node)).children[0];
    }
}

/// A token's name, and below it its first texts, unless the name is the text.
fn label(token: InputToken<'_>) -> String {
    let lexemes = token.lexemes();
    let mut values = lexemes.values().map(|value| value.to_string());
    let mut texts: Vec<String> =
        values.by_ref().take(TEXTS).map(|t| clipped(&t, TEXT_LENGTH)).collect();
    texts.extend(values.next().map(|_| "…".to_owned()));
    let texts = texts.join(" | ");
    if token.name() == format!("'{texts}'") {
        quoted(&[token.name()])
    } else {
        quoted(&[token.name(), &texts])
    }
}

fn clipped(text: &str, length: usize) -> String {
    let end = text.char_indices().nth(length).map(|(end, _)| end);
    end.map_or_else(|| text.to_owned(), |end| format!("{}…", &text[..end]))
}

/// Graphviz gives a meaning to `"`, `\` and `&`, and what it writes as XML may hold no control character.
fn quoted(lines: &[&str]) -> String {
    let escaped = lines.iter().map(|line| {
        let chars = clipped(line, NAME_LENGTH);
        let each = chars.chars().map(|c| match c {
            '"' | '\\' => format!("\\{c}"),
            '&' => "&amp;".to_owned(),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                format!("\\{}", c.escape_default())
            }
            _ => c.to_string(),
        });
        each.collect::<String>()
    });
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}
