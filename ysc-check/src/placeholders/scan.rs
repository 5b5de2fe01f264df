//! Reads a query as a driver does, a few characters at a time, and says what the server is to see of them.
//!
//! Quotes and comments are not tracked, except to pair the braces of an escape. Nothing that is written opens or closes
//! one, so inside them a rewritten placeholder is as much plain text as it was before.

use std::ops::RangeInclusive;

use ysc_automata::Label;

use super::Syntax;

/// Stands for a hole among the characters that [`Scanner::step`] looks at.
pub(super) const HOLE: char = '\u{fffc}';

/// Starts the token that each SQL pack takes as a parameter. Letters, digits and `_` after it belong to the token.
pub(super) const MARK: &str = "\x7f";

/// No decision waits for more characters than these.
const HORIZON: usize = 48;

/// What stands right before a character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Behind {
    #[default]
    Other,
    /// A name, a number or a closing quote.
    Operand,
    /// The word `I`.
    I,
    /// The word `IN`.
    In,
    /// That word and blanks.
    InAndBlanks,
}

impl Behind {
    pub(super) fn after(self, text: impl IntoIterator<Item = char>) -> Behind {
        text.into_iter().fold(self, |behind, c| match (behind, c) {
            (Behind::Other | Behind::InAndBlanks, 'i' | 'I') => Behind::I,
            (Behind::I, 'n' | 'N') => Behind::In,
            (Behind::In | Behind::InAndBlanks, _) if c.is_whitespace() => Behind::InAndBlanks,
            (_, '\'' | '"' | '`' | ']') => Behind::Operand,
            _ if is_word(c) => Behind::Operand,
            _ => Behind::Other,
        })
    }

    fn is_operand(self) -> bool {
        matches!(self, Behind::Operand | Behind::I)
    }

    fn is_in(self) -> bool {
        matches!(self, Behind::In | Behind::InAndBlanks)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Mode {
    #[default]
    Between,
    /// In the name of a parameter.
    Name,
    /// In the name of `%(name)s`.
    Key,
    /// At the last letter of `%(name)s`.
    Conversion,
}

/// What the `}` of an open `{` becomes.
#[derive(Clone, Copy)]
enum Closer {
    Itself = 1,
    Bracket = 2,
    Blank = 3,
}

/// What the server sees of some characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Write {
    Copy,
    Text(&'static str),
    Hole,
}

/// The first `length` characters, perhaps none, are done with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) length: usize,
    pub(super) write: Write,
}

/// What a driver remembers at some place of a query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Scanner {
    pub(super) behind: Behind,
    mode: Mode,
    /// The parameter stands for a list, whose bracket is still to be closed.
    in_list: bool,
    /// Two bits for the [`Closer`] of each of the last four braces that are open in an escape.
    closers: u8,
    /// A string is open inside an escape, so a brace is text.
    in_string: bool,
}

/// The answer depends on characters that have not come yet.
pub(super) struct NeedsMore;

/// The characters that have come, from the first that is not done with.
#[derive(Clone, Copy)]
pub(super) struct Ahead<'a> {
    pub(super) chars: &'a [char],
    /// No more will come.
    pub(super) is_end: bool,
}

impl Ahead<'_> {
    /// A NUL stands for the end.
    fn at(self, index: usize) -> Result<char, NeedsMore> {
        match self.chars.get(index) {
            Some(&c) => Ok(c),
            None if self.is_end || index >= HORIZON => Ok('\0'),
            None => Err(NeedsMore),
        }
    }

    fn skip(self, mut index: usize, fits: impl Fn(char) -> bool) -> Result<usize, NeedsMore> {
        while fits(self.at(index)?) {
            index += 1;
        }
        Ok(index)
    }

    /// The word after the blanks at `index`, in small letters, and where it starts.
    fn word(self, index: usize) -> Result<(usize, String), NeedsMore> {
        let start = self.skip(index, char::is_whitespace)?;
        let end = self.skip(start, is_word)?;
        Ok((start, (start..end).map(|at| self.chars[at].to_ascii_lowercase()).collect()))
    }
}

/// The character that stands for a hole or a set. Only a set of digits or of letters can be part of a placeholder.
pub(super) fn seen_as(label: Label<'_>) -> Option<char> {
    let is_letters =
        |range: &RangeInclusive<char>| range.end().is_ascii() && range.clone().all(is_word);
    match label {
        Label::Empty | Label::Text(_) => None,
        Label::Hole => Some(HOLE),
        Label::Set(set) => Some(match set.ranges() {
            [only] if only.start().is_ascii_digit() && only.end().is_ascii_digit() => '0',
            ranges if ranges.iter().all(is_letters) => 'x',
            _ => char::REPLACEMENT_CHARACTER,
        }),
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn starts_name(c: char) -> bool {
    is_word(c) || c == HOLE
}

fn copy(length: usize) -> Step {
    Step { length, write: Write::Copy }
}

fn text(length: usize, text: &'static str) -> Step {
    Step { length, write: Write::Text(text) }
}

fn hole(length: usize) -> Step {
    Step { length, write: Write::Hole }
}

impl Scanner {
    /// Whether it copies all characters up to the next for which [`Syntax::is_sign`] holds.
    pub(super) fn is_idle(self) -> bool {
        !self.is_in_parameter() && self.closers == 0
    }

    /// Whether a parameter is still to be ended.
    pub(super) fn is_in_parameter(self) -> bool {
        self.mode != Mode::Between
    }

    /// Decides on the first characters. In a parameter, there may be none left at the end.
    pub(super) fn step(&mut self, syntax: &Syntax, ahead: Ahead<'_>) -> Result<Step, NeedsMore> {
        let first = ahead.at(0)?;
        let step = match self.mode {
            Mode::Between => self.sign(syntax, ahead)?,
            Mode::Name if first.is_ascii_alphanumeric() || first == '_' => return Ok(copy(1)),
            Mode::Name if is_word(first) || (syntax.at_names && "@$#".contains(first)) => {
                return Ok(text(1, "_"));
            }
            Mode::Name if first == '.' && syntax.dotted_names && is_word(ahead.at(1)?) => {
                return Ok(text(1, "_"));
            }
            Mode::Key if first == HOLE => return Ok(text(1, "")),
            Mode::Key if !"'\"`\n\0".contains(first) => {
                self.mode = if first == ')' { Mode::Conversion } else { Mode::Key };
                return Ok(text(1, "_"));
            }
            Mode::Conversion if first.is_ascii_alphabetic() => self.close(1),
            Mode::Name | Mode::Key | Mode::Conversion => self.close(0),
        };
        self.behind = match step.write {
            Write::Copy => self.behind.after(ahead.chars[..step.length].iter().copied()),
            _ => Behind::Other,
        };
        Ok(step)
    }

    fn sign(&mut self, syntax: &Syntax, ahead: Ahead<'_>) -> Result<Step, NeedsMore> {
        let touches = self.behind.is_operand();
        Ok(match ahead.at(0)? {
            '?' if syntax.question_marks => self.question_mark(syntax, ahead)?,
            ':' if syntax.colon_names => match ahead.at(1)? {
                ':' => copy(2),
                next if starts_name(next) && !touches => self.open(syntax, 1, Mode::Name),
                _ => copy(1),
            },
            '@' if syntax.at_names => match ahead.at(1)? {
                '@' => Step { length: ahead.skip(2, is_word)?, write: Write::Copy },
                next if starts_name(next) && !touches => self.open(syntax, 1, Mode::Name),
                _ => copy(1),
            },
            '$' if syntax.dollar_numbers && !touches && ahead.at(1)?.is_ascii_digit() => {
                self.open(syntax, 1, Mode::Name)
            }
            '\\' if syntax.escaped_colons && ahead.at(1)? == ':' => text(2, ":"),
            '%' if syntax.percents || syntax.printf => self.percent(syntax, ahead)?,
            '\'' if self.closers != 0 => {
                self.in_string = !self.in_string;
                copy(1)
            }
            '{' | '}' if self.in_string => copy(1),
            '{' if syntax.has_braces() => self.opening_brace(syntax, ahead)?,
            '}' if syntax.brace_numbers && ahead.at(1)? == '}' => text(2, "}"),
            '}' => {
                let closer = self.closers & 3;
                self.closers >>= 2;
                match closer {
                    _ if closer == Closer::Bracket as u8 => text(1, ")"),
                    _ if closer == Closer::Blank as u8 => text(1, " "),
                    _ => copy(1),
                }
            }
            _ => copy(1),
        })
    }

    fn open(&mut self, syntax: &Syntax, length: usize, mode: Mode) -> Step {
        (self.mode, self.in_list) = (mode, syntax.lists && self.behind.is_in());
        text(length, if self.in_list { "(\x7f" } else { MARK })
    }

    fn close(&mut self, length: usize) -> Step {
        let closing = match (self.in_list, length) {
            (true, 0) => ")",
            (true, _) => "_)",
            (false, 0) => "",
            (false, _) => "_ ",
        };
        (self.mode, self.in_list) = (Mode::Between, false);
        text(length, closing)
    }

    /// A parameter that has no name.
    fn whole(&self, syntax: &Syntax, length: usize) -> Step {
        text(length, if syntax.lists && self.behind.is_in() { "(\x7f)" } else { "\x7f " })
    }

    fn question_mark(&mut self, syntax: &Syntax, ahead: Ahead<'_>) -> Result<Step, NeedsMore> {
        let next = ahead.at(1)?;
        if syntax.doubled_question_marks && next == '?' {
            return Ok(text(2, "?"));
        }
        if syntax.question_operators {
            let operand = ahead.skip(1, char::is_whitespace)?;
            let is_operator = match ahead.at(operand)? {
                '\'' | '$' | '@' => true,
                '&' | '|' => operand == 1 && ahead.at(2)? != '|',
                ':' => is_word(ahead.at(operand + 1)?),
                '%' => "s(".contains(ahead.at(operand + 1)?),
                _ => false,
            };
            if is_operator {
                return Ok(copy(1));
            }
        }
        let is_named = match next {
            '0'..='9' => syntax.question_numbers,
            _ => syntax.question_names && is_word(next),
        };
        if is_named && syntax.question_names {
            // Dapper's `?name?` is one parameter.
            let end = ahead.skip(1, is_word)?;
            if ahead.at(end)? == '?' {
                return Ok(self.whole(syntax, end + 1));
            }
        }
        Ok(if is_named { self.open(syntax, 1, Mode::Name) } else { self.whole(syntax, 1) })
    }

    fn percent(&mut self, syntax: &Syntax, ahead: Ahead<'_>) -> Result<Step, NeedsMore> {
        let next = ahead.at(1)?;
        if next == '%' {
            return Ok(text(2, "%"));
        }
        if next == '(' && syntax.percents {
            let end = ahead.skip(2, starts_name)?;
            let is_key = ahead.at(end)? == ')' && ahead.at(end + 1)?.is_ascii_alphabetic();
            let opens = is_key || !syntax.remainders;
            return Ok(if opens { self.open(syntax, 2, Mode::Key) } else { copy(1) });
        }
        let last = match syntax.printf {
            true => ahead.skip(1, |c| c.is_ascii_digit() || "$.+-".contains(c))?,
            false => 1,
        };
        let (letter, length) = (ahead.at(last)?, last + 1);
        if syntax.remainders && is_word(ahead.at(length)?) {
            return Ok(copy(1));
        }
        // What is not put in quotes, or touches a word, may be any text.
        let is_free = syntax.templates || last > 1 || self.behind.is_operand();
        Ok(match letter {
            'd' | 'f' | 'F' if syntax.printf => text(length, "0"),
            'i' if syntax.printf => text(length, " name "),
            's' if is_free => hole(length),
            's' => self.whole(syntax, length),
            'b' | 't' | 'd' if syntax.percents && !syntax.templates => self.whole(syntax, length),
            _ => copy(1),
        })
    }

    fn opening_brace(&mut self, syntax: &Syntax, ahead: Ahead<'_>) -> Result<Step, NeedsMore> {
        let next = ahead.at(1)?;
        if syntax.brace_numbers && next == '{' {
            return Ok(text(2, "{"));
        }
        if (syntax.brace_numbers || syntax.templates) && (next.is_ascii_digit() || next == HOLE) {
            let end = ahead.skip(1, |c| c.is_ascii_digit() || c == HOLE)?;
            if ahead.at(end)? == '}' {
                let length = end + 1;
                return Ok(if syntax.templates {
                    hole(length)
                } else {
                    self.whole(syntax, length)
                });
            }
        }
        if syntax.brace_literals && next == '=' {
            let end = ahead.skip(2, starts_name)?;
            if ahead.at(end)? == '}' {
                return Ok(text(end + 1, "0"));
            }
        }
        let escape = if syntax.escapes { escape(syntax, ahead)? } else { None };
        let (step, closer) = escape.unwrap_or((copy(1), Closer::Itself));
        if escape.is_some() || self.closers != 0 {
            self.closers = self.closers << 2 | closer as u8;
        }
        Ok(step)
    }
}

/// The opening of a JDBC or ODBC escape, as SQL that has the same shape.
fn escape(syntax: &Syntax, ahead: Ahead<'_>) -> Result<Option<(Step, Closer)>, NeedsMore> {
    let (mut start, mut word) = ahead.word(1)?;
    if ahead.at(start)? == '?' {
        let equals = ahead.skip(start + 1, char::is_whitespace)?;
        if ahead.at(equals)? == '=' {
            (start, word) = ahead.word(equals + 1)?;
        }
    }
    let end = start + word.len();
    let bracketed = |length, opening| Some((text(length, opening), Closer::Bracket));
    Ok(match word.as_str() {
        "fn" => match ahead.word(end)? {
            (name, word) if word == "extract" || word == "position" => bracketed(name, "("),
            // The driver translates the function, so its name is no keyword of the dialect.
            (name, _) => bracketed(name, "(fn_"),
        },
        "d" | "t" | "ts" | "oj" => bracketed(end, "("),
        "escape" => Some((text(start, " "), Closer::Blank)),
        "limit" if syntax.statement_escapes => Some((text(start, " "), Closer::Blank)),
        "call" if syntax.statement_escapes => bracketed(end, "(SELECT "),
        _ => None,
    })
}
