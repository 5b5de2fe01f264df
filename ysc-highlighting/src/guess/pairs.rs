//! Guesses pairs from the texts and the names of tokens, and keeps those that the grammar pairs somewhere.

use std::collections::{BTreeSet, HashMap};

use ysc_runtime::{Delimiters, TokenKind};

use super::colours::words;
use super::{Guess, Text};

/// Words that close a block other than by `ENDX` for `X`.
const BLOCKS: [(&str, &str); 8] = [
    ("BEGIN", "END"),
    ("CASE", "END"),
    ("IF", "END"),
    ("LOOP", "END"),
    ("IF", "FI"),
    ("CASE", "ESAC"),
    ("DO", "DONE"),
    ("REPEAT", "UNTIL"),
];

/// Words that tell the two names of a pair apart.
const SIDES: [(&str, &str); 5] =
    [("L", "R"), ("LEFT", "RIGHT"), ("OPEN", "CLOSE"), ("START", "END"), ("BEGIN", "END")];

type Pair = (TokenKind, TokenKind);

impl Guess<'_> {
    pub(crate) fn pairs(&self) -> Vec<Pair> {
        let mut candidates = BTreeSet::new();
        candidates.extend(self.pairs_by(|kind| Some(self.spelling(kind)), closing_texts));
        // `LTRIM` and `RTRIM` are no brackets.
        let name =
            |kind| (!self.is_word(kind)).then(|| words(self.language.token_name(kind)).join("_"));
        candidates.extend(self.pairs_by(name, closing_names));
        candidates.retain(|&pair| self.text(pair.0) != Some("<") || self.share_a_production(pair));
        Delimiters::new(self.language, candidates).pairs().to_vec()
    }

    /// The pairs whose right key is among those that `closing` gives for the left one.
    fn pairs_by(
        &self,
        key: impl Fn(TokenKind) -> Option<String>,
        closing: fn(&str) -> Vec<String>,
    ) -> Vec<Pair> {
        let mut kinds: HashMap<String, Vec<TokenKind>> = HashMap::new();
        for (key, kind) in self.kinds().filter_map(|kind| Some((key(kind)?, kind))) {
            kinds.entry(key).or_default().push(kind);
        }
        let mut pairs = Vec::new();
        for (key, lefts) in &kinds {
            for &right in closing(key).iter().filter_map(|key| kinds.get(key)).flatten() {
                pairs.extend(lefts.iter().map(|&left| (left, right)));
            }
        }
        pairs
    }

    /// Its text in upper case, and a tag's without its `>`. A token with no known text is taken for a keyword.
    fn spelling(&self, kind: TokenKind) -> String {
        match &self.texts[kind.index()] {
            Text::Fixed(text) | Text::Sample(text) => tag(text).unwrap_or(text).to_uppercase(),
            Text::Unknown => self.language.token_name(kind).to_uppercase(),
        }
    }

    /// `<` and `>` are mostly operators, so they pair only if one alternative has both, and something between them.
    fn share_a_production(&self, (left, right): Pair) -> bool {
        self.language.tables().grammar.productions.iter().any(|production| {
            let from_left =
                production.symbols.iter().skip_while(|&&it| it as usize != left.index());
            from_left.skip(2).any(|&symbol| symbol as usize == right.index())
        })
    }
}

/// The start of a tag, up to the end of its name: `<div` or `</div`.
pub(super) fn tag(text: &str) -> Option<&str> {
    let name = text.strip_prefix("</").or_else(|| text.strip_prefix('<'))?;
    let rest = name.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '-' | ':'));
    name.starts_with(char::is_alphabetic).then(|| &text[..text.len() - rest.len()])
}

fn closing_texts(left: &str) -> Vec<String> {
    let mut rights: Vec<String> = Vec::new();
    if let Some(tag) = tag(left).filter(|tag| !tag.starts_with("</")) {
        rights.push(format!("</{}", &tag[1..]));
    } else if left.starts_with(char::is_alphabetic) {
        rights.extend(["END", "END_", "END-", "END "].map(|end| format!("{end}{left}")));
        let blocks = BLOCKS.iter().filter(|(opener, _)| *opener == left);
        rights.extend(blocks.map(|(_, closer)| (*closer).to_owned()));
    } else if left.starts_with(|c| mirrored(c) != c) {
        rights.push(left.chars().rev().map(mirrored).collect());
    }
    rights
}

fn mirrored(c: char) -> char {
    let index = "([{<«⟨".chars().position(|left| left == c);
    index.and_then(|index| ")]}>»⟩".chars().nth(index)).unwrap_or(c)
}

fn closing_names(left: &str) -> Vec<String> {
    let mut rights = Vec::new();
    for (opener, closer) in SIDES {
        rights.extend(left.strip_prefix(opener).map(|rest| format!("{closer}{rest}")));
        rights.extend(left.strip_suffix(opener).map(|rest| format!("{rest}{closer}")));
    }
    rights
}
