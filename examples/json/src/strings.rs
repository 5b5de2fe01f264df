//! The text that a JSON string stands for.

use std::borrow::Cow;
use std::string::FromUtf16Error;

/// The lexer has checked the form of each escape. Half a surrogate pair is still an error.
pub fn unescape(quoted: &str) -> Result<Cow<'_, str>, FromUtf16Error> {
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.contains('\\') {
        return Ok(Cow::Borrowed(inner));
    }
    let (mut chars, mut units) = (inner.chars(), Vec::new());
    while let Some(c) = chars.next() {
        if c != '\\' {
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
            continue;
        }
        units.push(match chars.next().unwrap_or(c) {
            'b' => 8,
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            'u' => {
                let digits = chars.by_ref().take(4).filter_map(|digit| digit.to_digit(16));
                digits.fold(0, |unit, digit| unit << 4 | digit as u16)
            }
            other => other as u16,
        });
    }
    String::from_utf16(&units).map(Cow::Owned)
}
