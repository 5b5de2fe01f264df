//! A grammar in plain BNF, with the names that messages and trees show.

/// The token that stands for the end of the input. It is in no production.
pub const END: u32 = 0;
/// The token for text that the lexer cannot read. It is in no production.
pub const INVALID: u32 = 1;

/// A token, if it is below the number of tokens; otherwise the rule that many places further on.
pub type Symbol = u32;

/// Symbols and productions. Every rule derives some text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    /// The tokens, [`END`] and [`INVALID`] first. At most 65,535.
    pub tokens: Vec<Token>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The productions, in any order.
    pub productions: Vec<Production>,
    /// The start rules, as indices into `rules`. The first is the default.
    pub starts: Vec<u32>,
    /// The token `ERROR`, if the grammar recovers from errors. No lexer makes it, and no message expects it.
    pub recovery: Option<u32>,
}

/// A kind of token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Token {
    /// Its name in the grammar: `NUMBER`, or for a literal `'+'`.
    pub name: String,
    /// What messages call it: "`+`", "a number" or `NUMBER`. Tokens may share a label.
    pub label: String,
}

/// A nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// Its name in trees. Names need not differ.
    pub name: String,
    /// What messages say in place of the tokens that can start it: "an expression".
    pub label: Option<String>,
    /// Trees show its children in its place, as for a group or a repetition.
    pub hidden: bool,
    /// It only skims its text, so a value that holds it is never proved.
    pub skimmed: bool,
    /// It takes reserved words as names, which no hole is trusted to have arranged.
    pub reserved: bool,
}

/// One alternative of a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Production {
    /// An index into [`Grammar::rules`].
    pub rule: u32,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// Where readings of one stretch of text differ, this alternative beats those that are not marked.
    pub preferred: bool,
}

impl Grammar {
    /// The number of tokens and rules together.
    pub fn symbol_count(&self) -> usize {
        self.tokens.len() + self.rules.len()
    }

    /// The symbol of a rule.
    pub fn rule_symbol(&self, rule: u32) -> Symbol {
        self.tokens.len() as u32 + rule
    }

    /// The rule that a symbol stands for, unless it is a token.
    pub fn as_rule(&self, symbol: Symbol) -> Option<u32> {
        symbol.checked_sub(self.tokens.len() as u32)
    }
}
