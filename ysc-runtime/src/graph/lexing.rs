//! Runs the lexer over all paths of an automaton, with exact longest match.
//!
//! A node is a place in the input with the whole state of the lexer. Cutting a match short leaves its DFA state
//! *pending*. Later characters step the pending states too, and if one accepts, the cut was not the longest and
//! that path dies. Afterwards each path of the input is one path from [`START`] to [`FINAL`], cut as the plain
//! lexer cuts its text.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use ysc_automata::{Automaton, Edge, EdgeId, Label, StateId};

use super::lookahead::{Lookahead, samples};
use super::modes::{ModeStacks, StackId};
use crate::digraph::{Digraph, NONE};
use crate::lex::{ByteDfa, FAR, Run};
use crate::limits::Budget;
use crate::tables::{DEAD, LexAction, Lexer, Outcome};
use crate::{Language, LimitError, TokenKind};

pub(crate) const START: u32 = 0;
pub(crate) const FINAL: u32 = 1;

/// What happens at the end of an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    None,
    /// The text since the last cut is dropped.
    Skip,
    /// The text since the last cut is a token.
    Token {
        kind: TokenKind,
        tag: u16,
    },
}

/// What an arc reads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Read {
    /// Nothing: the input has ended.
    End,
    /// These bytes of an edge's text. There are none for an empty edge.
    Text { edge: EdgeId, start: u32, end: u32 },
    /// Any character of an edge's set that is of the same class as this one.
    Class { edge: EdgeId, sample: char },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) read: Read,
    pub(crate) cut: Cut,
}

impl Arc {
    pub(crate) fn is_token(&self) -> bool {
        matches!(self.cut, Cut::Token { .. })
    }

    /// The bytes that it reads.
    pub(crate) fn length(&self) -> usize {
        match self.read {
            Read::End => 0,
            Read::Text { start, end, .. } => (end - start) as usize,
            Read::Class { sample, .. } => sample.len_utf8(),
        }
    }
}

/// The input with the lexer's cuts in it. Every arc lies on a path from [`START`] to [`FINAL`].
pub(crate) struct Lexing {
    /// Sorted by `from`.
    pub(crate) arcs: Vec<Arc>,
    /// For each node, whether text has been read since the last cut.
    pub(crate) inside: Vec<bool>,
    pub(crate) leaving: Digraph,
    pub(crate) entering: Digraph,
    /// Some paths were not followed, because their stacks of modes were too many.
    pub(crate) truncated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Position {
    State(StateId),
    Inside(EdgeId, u32),
    End,
    Final,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Between,
    /// Between two matches of one token.
    Kept,
    Matching(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    position: Position,
    phase: Phase,
    modes: StackId,
    pending: u32,
}

/// Longest-match attempts that were given up at an earlier cut. None of them may accept later.
type Pending = SmallVec<[u16; 4]>;

/// What the lexer made of the rest of an edge.
struct Scan {
    run: Run,
    at_cut: Pending,
    at_end: Pending,
}

struct Explorer<'a> {
    lexer: &'a Lexer,
    dfa: &'a ByteDfa,
    input: &'a Automaton,
    budget: &'a mut Budget,
    lookahead: Lookahead<'a>,
    modes: ModeStacks,
    nodes: Vec<Node>,
    node_ids: FxHashMap<Node, u32>,
    /// For each byte of each edge, the first node there. Most have no second, so most nodes need no hashing.
    first_nodes: Vec<u32>,
    edge_offsets: Vec<usize>,
    pendings: Vec<Pending>,
    pending_ids: FxHashMap<Pending, u32>,
    samples: FxHashMap<EdgeId, Rc<[(u16, char)]>>,
    arcs: Vec<Arc>,
    truncated: bool,
}

impl Lexing {
    /// Holes must have been filled.
    pub(crate) fn new(
        language: &Language,
        input: &Automaton,
        budget: &mut Budget,
    ) -> Result<Lexing, LimitError> {
        let parts = language.tables().lexer.as_ref().zip(language.dfa());
        let (lexer, dfa) = parts.ok_or(LimitError::NoLexer)?;
        let mut edge_offsets = vec![0; input.edge_count()];
        let mut bytes = 0;
        for edge in input.states().flat_map(|state| input.edges(state)) {
            edge_offsets[edge.id.index()] = bytes;
            bytes += text_of(edge).len();
        }
        let mut explorer = Explorer {
            lexer,
            dfa,
            input,
            budget,
            lookahead: Lookahead::new(lexer, input),
            modes: ModeStacks::new(),
            nodes: Vec::new(),
            node_ids: FxHashMap::default(),
            first_nodes: vec![NONE; bytes],
            edge_offsets,
            pendings: vec![Pending::new()],
            pending_ids: FxHashMap::default(),
            samples: FxHashMap::default(),
            arcs: Vec::new(),
            truncated: false,
        };
        explorer.node(plain(Position::State(input.start())));
        explorer.node(plain(Position::Final));
        let mut next = 0;
        while next < explorer.nodes.len() {
            explorer.explore(next as u32)?;
            next += 1;
        }
        let inside: Vec<bool> = explorer.nodes.iter().map(|n| n.phase != Phase::Between).collect();
        Ok(Lexing::trimmed(explorer.arcs, inside, explorer.truncated))
    }

    /// Keeps the arcs that lead to [`FINAL`].
    pub(super) fn trimmed(mut arcs: Vec<Arc>, inside: Vec<bool>, truncated: bool) -> Lexing {
        let sources = Digraph::new(inside.len(), arcs.iter().map(|arc| (arc.to, arc.from)));
        let alive = sources.flood(vec![FINAL]);
        arcs.retain(|arc| alive[arc.to as usize]);
        let leaving = Digraph::new(inside.len(), arcs.iter().map(|arc| arc.from).zip(0..));
        let entering = Digraph::new(inside.len(), arcs.iter().map(|arc| arc.to).zip(0..));
        Lexing { arcs, inside, leaving, entering, truncated }
    }
}

fn plain(position: Position) -> Node {
    Node { position, phase: Phase::Between, modes: ModeStacks::FIRST, pending: 0 }
}

pub(crate) fn text_of(edge: Edge<'_>) -> &str {
    match edge.label {
        Label::Text(text) => text,
        _ => "",
    }
}

impl Explorer<'_> {
    fn explore(&mut self, from: u32) -> Result<(), LimitError> {
        let (node, input) = (self.nodes[from as usize], self.input);
        match node.position {
            Position::State(state) => {
                for edge in input.edges(state) {
                    self.read_edge(from, edge, 0)?;
                }
                if input.is_accepting(state) {
                    self.end(from);
                }
            }
            Position::Inside(edge, offset) => self.read_edge(from, input.edge(edge), offset)?,
            Position::End => self.end(from),
            Position::Final => {}
        }
        Ok(())
    }

    fn read_edge(&mut self, from: u32, edge: Edge<'_>, offset: u32) -> Result<(), LimitError> {
        let node = self.nodes[from as usize];
        let state = match node.phase {
            Phase::Matching(state) => state,
            _ => self.lexer.modes[self.modes.mode(node.modes) as usize].start,
        };
        let bytes = |end: usize| Read::Text { edge: edge.id, start: offset, end: end as u32 };
        self.budget.spend(4)?;
        match edge.label {
            Label::Text(text) => {
                if let Some(scan) = self.scan(text, offset as usize, state, node.pending)? {
                    self.add_arcs(from, edge, text.len(), scan, bytes);
                }
            }
            Label::Set(set) => {
                let lexer = self.lexer;
                let all = self.samples.entry(edge.id).or_insert_with(|| samples(lexer, set).into());
                for &(_, sample) in Rc::clone(all).iter() {
                    self.budget.spend(2)?;
                    let mut buffer = [0; 4];
                    let text = sample.encode_utf8(&mut buffer);
                    if let Some(scan) = self.scan(text, 0, state, node.pending)? {
                        self.add_arcs(from, edge, text.len(), scan, |_| Read::Class {
                            edge: edge.id,
                            sample,
                        });
                    }
                }
            }
            _ if node.phase == Phase::Matching(state)
                && !self.lookahead.may_go_on(state, edge.to) => {}
            _ => {
                let pending = self.pendings[node.pending as usize].clone();
                let to = Node { position: Position::State(edge.to), ..node };
                self.add_arc(from, bytes(0), Cut::None, to, pending);
            }
        }
        Ok(())
    }

    /// Runs the DFA and the pending states. Gives nothing if one of those accepts.
    fn scan(
        &mut self,
        text: &str,
        start: usize,
        state: u16,
        pending: u32,
    ) -> Result<Option<Scan>, LimitError> {
        let (at_cut, at_end) = (Pending::new(), self.pendings[pending as usize].clone());
        if at_end.is_empty() {
            let run = self.dfa.run(self.lexer, text, start, state);
            self.budget.spend((run.reached - start) / 16)?;
            return Ok(Some(Scan { run, at_cut, at_end }));
        }
        let run = Run { accepted: DEAD, end: start, state, reached: start };
        let mut scan = Scan { run, at_cut, at_end };
        for c in text[start..].chars() {
            self.budget.spend(1 + scan.at_end.len() / 4)?;
            let class = self.dfa.class(self.lexer, c);
            scan.at_end.retain(|state| {
                *state = self.lexer.step(*state, class);
                *state != DEAD
            });
            if scan.at_end.iter().any(|&state| self.dfa.accept(state).is_some()) {
                return Ok(None);
            }
            let run = &mut scan.run;
            run.state = self.lexer.step(run.state, class);
            // A state that is also pending cannot accept without ending the path.
            if run.state == DEAD || scan.at_end.contains(&run.state) {
                run.state = DEAD;
                break;
            }
            run.reached += c.len_utf8();
            if self.dfa.accept(run.state).is_some() {
                (run.accepted, run.end) = (run.state, run.reached);
                scan.at_cut.clone_from(&scan.at_end);
            }
        }
        Ok(Some(scan))
    }

    /// Only the last place where the DFA accepted can be a cut: it would end the path of any earlier one.
    fn add_arcs(
        &mut self,
        from: u32,
        edge: Edge<'_>,
        length: usize,
        scan: Scan,
        read: impl Fn(usize) -> Read,
    ) {
        let Scan { run, mut at_cut, at_end } = scan;
        let node = self.nodes[from as usize];
        let goes_on = run.state != DEAD && self.lookahead.may_go_on(run.state, edge.to);
        if let Some(action) = self.dfa.accept(run.accepted) {
            if goes_on || run.reached > run.end + FAR {
                at_cut.push(run.accepted);
            }
            let position = match run.end == length {
                true => Position::State(edge.to),
                false => Position::Inside(edge.id, run.end as u32),
            };
            self.cut(from, read(run.end), action, position, at_cut);
        }
        if goes_on {
            let to = Node {
                position: Position::State(edge.to),
                phase: Phase::Matching(run.state),
                ..node
            };
            self.add_arc(from, read(length), Cut::None, to, at_end);
        }
    }

    fn cut(
        &mut self,
        from: u32,
        read: Read,
        action: LexAction,
        position: Position,
        pending: Pending,
    ) {
        let modes = self.modes.change(self.nodes[from as usize].modes, action.mode);
        let phase = if action.outcome == Outcome::More { Phase::Kept } else { Phase::Between };
        self.add_arc(
            from,
            read,
            cut_for(action.outcome),
            Node { position, phase, modes, pending: 0 },
            pending,
        );
    }

    fn end(&mut self, from: u32) {
        let node = self.nodes[from as usize];
        if self.pendings[node.pending as usize]
            .iter()
            .any(|&state| self.lexer.at_end(state).is_some())
        {
            return;
        }
        if let Phase::Matching(state) = node.phase {
            if let Some(action) = self.lexer.at_end(state) {
                self.cut(from, Read::End, action, Position::End, Pending::new());
            }
        } else {
            let outcome =
                self.lexer.outcome_at_end(self.modes.mode(node.modes), node.phase == Phase::Kept);
            self.arcs.push(Arc { from, to: FINAL, read: Read::End, cut: cut_for(outcome) });
        }
    }

    fn add_arc(&mut self, from: u32, read: Read, cut: Cut, to: Node, mut pending: Pending) {
        if let Position::State(at) = to.position {
            pending.retain(|state| self.lookahead.may_go_on(*state, at));
            if !self.modes.admit(at, to.modes) {
                self.truncated = true;
                return;
            }
        }
        pending.sort_unstable();
        pending.dedup();
        let pending = match pending.is_empty() {
            true => 0,
            false => *self.pending_ids.entry(pending).or_insert_with_key(|pending| {
                self.pendings.push(pending.clone());
                self.pendings.len() as u32 - 1
            }),
        };
        let to = self.node(Node { pending, ..to });
        self.arcs.push(Arc { from, to, read, cut });
    }

    fn node(&mut self, node: Node) -> u32 {
        let new = self.nodes.len() as u32;
        if let Position::Inside(edge, offset) = node.position {
            let first = &mut self.first_nodes[self.edge_offsets[edge.index()] + offset as usize];
            if *first == NONE {
                *first = new;
                self.nodes.push(node);
            }
            if self.nodes[*first as usize] == node {
                return *first;
            }
        }
        *self.node_ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            new
        })
    }
}

fn cut_for(outcome: Outcome) -> Cut {
    match outcome {
        Outcome::Token { kind, tag } => Cut::Token { kind: TokenKind(kind), tag },
        Outcome::Invalid => Cut::Token { kind: TokenKind::INVALID, tag: 0 },
        Outcome::Skip => Cut::Skip,
        Outcome::More => Cut::None,
    }
}
