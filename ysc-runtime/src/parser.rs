//! The way in: checks or parses a text or an automaton.

use std::borrow::Cow;

use ysc_automata::Automaton;

use crate::forest::{Forest, Leaves, NodeId, Nodes};
use crate::graph::{Merging, TokenGraph, Walk, without_repeats};
use crate::stack::Mode;
use crate::{Language, LimitError, Limits, Report, Verdict, errors, holes, text};

/// A [`Language`] with a start rule and limits.
#[derive(Clone, Copy, Debug)]
pub struct Parser<'l> {
    pub(crate) language: &'l Language,
    /// An index into the start rules, which is also the first state.
    pub(crate) start: u32,
    pub(crate) limits: Limits,
}

/// The verdict on an input, with the trees of its correct values.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parse<'a> {
    /// The verdict and the errors.
    pub report: Report,
    /// The trees.
    pub forest: Forest<'a>,
}

/// What one pass over an input gave.
pub(crate) struct Pass<T> {
    pub(crate) report: Report,
    pub(crate) skimmed: bool,
    pub(crate) rest: T,
}

impl<'l> Parser<'l> {
    pub(crate) fn new(language: &'l Language) -> Parser<'l> {
        Parser { language, start: 0, limits: Limits::default() }
    }

    /// The parser for another of the [start rules](Language::start_rules), if there is one of that name.
    pub fn with_start(self, rule: &str) -> Option<Parser<'l>> {
        let start = self.language.start_rules().position(|name| name == rule)?;
        Some(Parser { start: start as u32, ..self })
    }

    /// The parser with other limits.
    pub fn with_limits(self, limits: Limits) -> Parser<'l> {
        Parser { limits, ..self }
    }

    /// Its language.
    pub fn language(self) -> &'l Language {
        self.language
    }

    /// Says whether a text is correct, and if not, where it first goes wrong. No forest is built.
    pub fn check_text(self, text: &str) -> Result<Report, LimitError> {
        if text::recognises(self, text, None)? {
            return Ok(Report::new(Vec::new(), true));
        }
        Ok(self.read_text(text, false)?.report)
    }

    /// Gives the verdict on a text, and all its trees.
    pub fn parse_text<'a>(self, text: &'a str) -> Result<Parse<'a>, LimitError>
    where
        'l: 'a,
    {
        let Pass { report, rest: text::TextRun { lexemes, mut nodes, root, .. }, .. } =
            self.read_text(text, true)?;
        if let Some(root) = root {
            nodes.prefer(&self.language.tables().grammar, root);
        }
        let leaves = Leaves::Text { text, lexemes };
        Ok(Parse { report, forest: Forest { language: self.language, nodes, root, leaves } })
    }

    /// Says whether all values of an automaton are correct, and if not, where each first goes wrong.
    ///
    /// A value with holes is correct if some self-contained texts in them make it so.
    pub fn check(self, input: &Automaton) -> Result<Report, LimitError> {
        if input.has_holes() {
            return Ok(holes::check_any(&[self], input)?.report);
        }
        let check = |input| Ok(self.read_graph(&self.token_graph(input)?, false)?.report);
        let shorter = without_repeats(input);
        match shorter.as_ref().map(check) {
            Some(Ok(report @ Report { verdict: Verdict::Valid, .. })) => Ok(report),
            _ => check(input),
        }
    }

    /// Gives the verdict on all values of an automaton, and the trees of the correct ones.
    ///
    /// A value that the automaton reads on two paths has its trees twice. In the trees, a hole holds some
    /// text that suits it.
    pub fn parse<'a>(self, input: &'a Automaton) -> Result<Parse<'a>, LimitError>
    where
        'l: 'a,
    {
        self.parse_with(input, Merging::Twins)
    }

    fn parse_with<'a>(self, input: &'a Automaton, merging: Merging) -> Result<Parse<'a>, LimitError>
    where
        'l: 'a,
    {
        let (of_holes, graph) = match input.has_holes() {
            true => holes::read(self, input).map(|(report, graph)| (Some(report), graph))?,
            false => (None, self.token_graph(input)?),
        };
        // `%prefer` needs the nodes of phrases.
        let is_line = graph.is_line();
        let merging = if is_line { Merging::Twins } else { merging };
        let Pass { report, rest: (mut nodes, root), .. } = self.walk(&graph, true, merging)?;
        let report = match of_holes {
            Some(report) => report,
            // A flat forest could give other witnesses of the same length.
            None if merging == Merging::Flat && !report.errors.is_empty() => {
                self.read_graph(&graph, false)?.report
            }
            None => report,
        };
        if let Some(root) = root.filter(|_| is_line) {
            nodes.prefer(&self.language.tables().grammar, root);
        }
        let leaves = Leaves::Graph(Box::new(graph));
        Ok(Parse { report, forest: Forest { language: self.language, nodes, root, leaves } })
    }

    pub(crate) fn token_graph(self, input: &Automaton) -> Result<TokenGraph<'_>, LimitError> {
        if input.has_holes() {
            return Ok(holes::read(self, input)?.1);
        }
        TokenGraph::new(self.language, Cow::Borrowed(input), self.limits)
    }

    fn read_text(self, text: &str, forest: bool) -> Result<Pass<text::TextRun>, LimitError> {
        with_least_skimming(|skim| {
            let mut run = text::run(self, text, Mode { forest, skim })?;
            let report = Report::new(Vec::from_iter(run.error.take()), true);
            Ok(Pass { report, skimmed: run.skimmed, rest: run })
        })
    }

    pub(crate) fn read_graph(
        self,
        graph: &TokenGraph<'_>,
        forest: bool,
    ) -> Result<Pass<(Nodes, Option<NodeId>)>, LimitError> {
        self.walk(graph, forest, Merging::Twins)
    }

    fn walk(
        self,
        graph: &TokenGraph<'_>,
        forest: bool,
        merging: Merging,
    ) -> Result<Pass<(Nodes, Option<NodeId>)>, LimitError> {
        with_least_skimming(|skim| {
            let mut walk = Walk::run_with(self, graph, Mode { forest, skim }, merging)?;
            let report = errors::find(self, graph, &mut walk)?;
            let skimmed = walk.machine.skimmed;
            Ok(Pass { report, skimmed, rest: walk.into_forest() })
        })
    }
}

/// As [`Parser::parse`], with few steps beyond those that the size of the input allows.
pub fn parse_briefly<'a>(
    parser: Parser<'a>,
    input: &'a Automaton,
) -> Result<Parse<'a>, LimitError> {
    parser.with_limits(parser.limits.brief()).parse(input)
}

/// As [`Parser::parse`], but the forest is good only for its number of trees and the list of them. It stays linear
/// where a phrase can start in many branches and end in many others.
pub fn parse_flat<'a>(parser: Parser<'a>, input: &'a Automaton) -> Result<Parse<'a>, LimitError> {
    parser.parse_with(input, Merging::Flat)
}

/// A skimmed rule can save a value from being wrong, but proves nothing. So where one was reduced, the proof is
/// tried again without them.
fn with_least_skimming<T>(
    pass: impl Fn(bool) -> Result<Pass<T>, LimitError>,
) -> Result<Pass<T>, LimitError> {
    let mut lenient = pass(true)?;
    if lenient.skimmed && lenient.report.verdict == Verdict::Valid {
        let strict = pass(false)?;
        if strict.report.verdict == Verdict::Valid {
            return Ok(strict);
        }
        lenient.report.verdict = Verdict::Unproved;
    }
    Ok(lenient)
}
