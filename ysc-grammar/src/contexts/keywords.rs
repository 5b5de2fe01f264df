//! Says what each keyword means in each context, and reports the declarations that cannot be right.
//!
//! A keyword is itself in a context that lists it. So is a hard opener in a context from which its own can be
//! entered. Everywhere else it reads as its word.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use ysc_source::Diagnostic;

use crate::elaborate::{Context, Keyword};
use crate::report::{Report, Stop};
use crate::{Grammar, Production, RuleId, RuleKind, Symbol, TokenId, limits};

/// The context that parsing starts in. The declared ones are numbered from 1.
pub(super) const OUTSIDE: usize = 0;

pub(super) struct Keywords<'a> {
    grammar: &'a Grammar,
    /// The declared contexts that a start rule reaches, each by its rule.
    contexts: IndexMap<RuleId, &'a Context>,
    /// Each keyword's first declaration, and the rule that has it.
    declared: FxHashMap<TokenId, (&'a Keyword, RuleId)>,
    /// For each word, the keywords that may read as it.
    words: IndexMap<TokenId, Vec<TokenId>>,
    /// Each context with the keywords that it lists.
    listed: FxHashSet<(usize, TokenId)>,
    /// Each context with the hard openers of those that can be entered from it.
    reserved: FxHashSet<(usize, TokenId)>,
    /// Each context with the words that some keyword reads as there.
    widened: FxHashSet<(usize, TokenId)>,
}

impl<'a> Keywords<'a> {
    pub fn new(
        grammar: &'a Grammar,
        bodies: &[&[Production]],
        contexts: &'a [Context],
        report: &mut Report,
    ) -> Result<Keywords<'a>, Stop> {
        let by_definition: FxHashMap<_, _> =
            contexts.iter().map(|it| (it.definition, it)).collect();
        let entries =
            grammar.rules.iter().enumerate().filter_map(|(index, rule)| match rule.kind {
                RuleKind::Definition(id) => Some((RuleId::new(index), *by_definition.get(&id)?)),
                _ => None,
            });
        let (declared, words, listed, reserved, widened) = Default::default();
        let mut keywords = Keywords {
            grammar,
            contexts: entries.collect(),
            declared,
            words,
            listed,
            reserved,
            widened,
        };
        if let Some((&rule, _)) = keywords.contexts.get_index(limits::CONTEXTS) {
            let message =
                format!("the grammar has more than the limit of {} contexts", limits::CONTEXTS);
            return Err(report.stop(message, grammar[rule].span));
        }
        keywords.declare(report);
        keywords.check_tokens(report);
        keywords.reserve_openers(bodies, report);
        let pairs = (0..=keywords.contexts.len())
            .flat_map(|context| keywords.words.keys().map(move |&word| (context, word)));
        keywords.widened = pairs
            .filter(|&(context, word)| keywords.reading_as(word, context).next().is_some())
            .collect();
        Ok(keywords)
    }

    fn declare(&mut self, report: &mut Report) {
        for (index, (&rule, &context)) in self.contexts.iter().enumerate() {
            for keyword in &context.keywords {
                let name = &self.grammar[keyword.token].name;
                if !self.listed.insert((index + 1, keyword.token)) {
                    report.error(format!("this context lists {name} twice"), keyword.span);
                }
                let (first, _) = *self.declared.entry(keyword.token).or_insert_with(|| {
                    self.words.entry(keyword.word).or_default().push(keyword.token);
                    (keyword, rule)
                });
                if first.word != keyword.word {
                    let (one, other) =
                        (&self.grammar[keyword.word].name, &self.grammar[first.word].name);
                    let error = Diagnostic::error(
                        format!("{name} cannot read as both {one} and {other}"),
                        keyword.span,
                    );
                    report.add(error.with_label(first.span, format!("here it reads as {other}")));
                }
            }
        }
    }

    /// Catches misspelt keywords and words.
    fn check_tokens(&self, report: &mut Report) {
        let grammar = self.grammar;
        for keyword in self.contexts.values().flat_map(|context| &context.keywords) {
            if !grammar[keyword.token].required {
                let message = format!("no rule uses the keyword {}", grammar[keyword.token].name);
                report.add(Diagnostic::warning(message, keyword.span));
            }
        }
        for (&word, keywords) in &self.words {
            let (name, span) = (&grammar[word].name, self.declared[&keywords[0]].0.span);
            if self.declared.contains_key(&word) {
                report
                    .error(format!("this cannot read as {name}, which is a keyword itself"), span);
            } else if !grammar[word].required {
                report.error(format!("this is to read as {name}, which no rule uses"), span);
            }
        }
    }

    fn reserve_openers(&mut self, bodies: &[&[Production]], report: &mut Report) {
        let nullable = nullable_rules(self.grammar);
        let mut hard: Vec<Vec<TokenId>> = vec![Vec::new()];
        for (&rule, context) in &self.contexts {
            let first = self.first_tokens(rule, bodies, &nullable);
            let (openers, others): (Vec<&Keyword>, _) =
                context.keywords.iter().partition(|it| first.contains(&it.token));
            for keyword in others.iter().filter(|keyword| keyword.soft) {
                let (name, rule) = (&self.grammar[keyword.token].name, &self.grammar[rule].name);
                let note = "only a word that opens its context can be soft";
                report.advise(format!("`{rule}` never begins with {name}"), keyword.span, note);
            }
            hard.push(openers.iter().filter(|it| !it.soft).map(|it| it.token).collect());
        }
        let entries = self.contexts.keys().map(std::slice::from_ref);
        for (context, roots) in [&self.grammar.starts[..]].into_iter().chain(entries).enumerate() {
            let mut seen: FxHashSet<RuleId> = roots.iter().copied().collect();
            let mut waiting = roots.to_vec();
            while let Some(rule) = waiting.pop() {
                match self.entered_by(rule) {
                    Some(inner) if inner != context => {
                        self.reserved.extend(hard[inner].iter().map(|&token| (context, token)));
                    }
                    _ => {
                        for symbol in bodies[rule.index()].iter().flat_map(|it| &it.symbols) {
                            if let Symbol::Rule(used) = *symbol
                                && seen.insert(used)
                            {
                                waiting.push(used);
                            }
                        }
                    }
                }
            }
        }
    }

    /// The tokens that `root` is written to begin with.
    fn first_tokens(
        &self,
        root: RuleId,
        bodies: &[&[Production]],
        nullable: &[bool],
    ) -> FxHashSet<TokenId> {
        let (mut first, mut seen, mut waiting) =
            (FxHashSet::default(), FxHashSet::default(), vec![root]);
        while let Some(rule) = waiting.pop() {
            if super::takes_any_token(self.grammar, rule) || !seen.insert(rule) {
                continue;
            }
            for production in bodies[rule.index()] {
                for &symbol in &production.symbols {
                    match symbol {
                        Symbol::Token(token) => drop(first.insert(token)),
                        Symbol::Rule(rule) => waiting.push(rule),
                    }
                    if !matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()]) {
                        break;
                    }
                }
            }
        }
        first
    }

    /// The context that a rule enters.
    pub fn entered_by(&self, rule: RuleId) -> Option<usize> {
        Some(self.contexts.get_index_of(&rule)? + 1)
    }

    /// Whether a token is a keyword, or a word that some read as.
    pub fn concern(&self, token: TokenId) -> bool {
        self.declared.contains_key(&token) || self.words.contains_key(&token)
    }

    /// Whether a token is a keyword that reads as its word in `context`.
    pub fn is_word(&self, token: TokenId, context: usize) -> bool {
        let key = (context, token);
        self.declared.contains_key(&token)
            && !self.listed.contains(&key)
            && !self.reserved.contains(&key)
    }

    /// Whether any keyword reads as `word` in `context`.
    pub fn widen(&self, word: TokenId, context: usize) -> bool {
        self.widened.contains(&(context, word))
    }

    /// The keywords that read as `word` in `context`.
    pub fn reading_as(&self, word: TokenId, context: usize) -> impl Iterator<Item = TokenId> {
        let keywords = self.words.get(&word).into_iter().flatten();
        keywords.copied().filter(move |&keyword| self.is_word(keyword, context))
    }

    /// Reports a production that asks for a keyword where it does not exist.
    pub fn check_use(
        &self,
        token: TokenId,
        context: usize,
        production: &Production,
        report: &mut Report,
    ) {
        let Some(&(keyword, home)) = self.declared.get(&token) else { return };
        if self.listed.contains(&(context, token)) {
            return;
        }
        let (name, home) = (&self.grammar[token].name, &self.grammar[home].name);
        let note = match context.checked_sub(1).and_then(|index| self.contexts.get_index(index)) {
            Some((&here, _)) => format!(
                "this is reached in the context of `{}`: list {name} there too",
                self.grammar[here].name
            ),
            None => format!("a start rule reaches this without passing through `{home}`"),
        };
        let error = Diagnostic::error(
            format!("the keyword {name} is used outside its context"),
            production.span,
        );
        report.add(
            error
                .with_label(keyword.span, format!("it exists only inside `{home}`"))
                .with_note(note),
        );
    }
}

/// For each rule, whether it derives the empty text.
fn nullable_rules(grammar: &Grammar) -> Vec<bool> {
    let mut missing: Vec<usize> = grammar.productions.iter().map(|it| it.symbols.len()).collect();
    let mut users = vec![Vec::new(); grammar.rules.len()];
    for (index, production) in grammar.productions.iter().enumerate() {
        for symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol {
                users[rule.index()].push(index);
            }
        }
    }
    let mut nullable = vec![false; users.len()];
    let mut waiting: Vec<usize> = (0..missing.len()).filter(|&it| missing[it] == 0).collect();
    while let Some(production) = waiting.pop() {
        let rule = grammar.productions[production].rule.index();
        if !std::mem::replace(&mut nullable[rule], true) {
            for &user in &users[rule] {
                missing[user] -= 1;
                waiting.extend((missing[user] == 0).then_some(user));
            }
        }
    }
    nullable
}
