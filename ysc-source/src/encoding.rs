//! Turns the bytes of a file into text with no byte-order mark and `\n` for every CRLF.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A character encoding, parsed from a label such as `windows-1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Encoding, String> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding).ok_or_else(
            || "not an encoding; try utf-8, utf-16le, windows-1252 or shift_jis".to_owned(),
        )
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// The text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// The text, with `\n` for every CRLF.
    pub text: String,
    /// The legacy code page that the bytes were taken to be in, if that had to be guessed. Tell the user.
    pub guessed: Option<Encoding>,
    /// The offsets in `text` of the line feeds that lost a carriage return.
    dropped_returns: Vec<usize>,
}

impl Text {
    /// Where an offset of [`Text::text`] is in [`Text::with_line_ends`].
    pub fn offset_with_line_ends(&self, offset: usize) -> usize {
        offset + self.dropped_returns.partition_point(|&at| at < offset)
    }

    /// The text with the line ends that the file has.
    pub fn with_line_ends(&self) -> String {
        let mut written = String::with_capacity(self.text.len() + self.dropped_returns.len());
        let mut from = 0;
        for &at in &self.dropped_returns {
            written.push_str(&self.text[from..at]);
            written.push('\r');
            from = at;
        }
        written + &self.text[from..]
    }
}

/// The bytes are not text in the encoding that they are marked with, or that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    encoding: &'static str,
    line: usize,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} is not valid {}; save the file as UTF-8", self.line, self.encoding)
    }
}

impl std::error::Error for DecodeError {}

/// Decodes a file. A byte-order mark decides; then `encoding`; then the look of the bytes.
///
/// Bytes that are not UTF-8 are read as a comment such as `# coding: cp1251` on one of the first two
/// lines says, which is how Python and some editors declare a code page.
pub fn decode(bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Text, DecodeError> {
    let mut guessed = None;
    let text = if bytes.starts_with(&[0xff, 0xfe, 0, 0]) {
        from_utf32(&bytes[4..], u32::from_le_bytes)?
    } else if bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        from_utf32(&bytes[4..], u32::from_be_bytes)?
    } else if let Some((marked, length)) = encoding_rs::Encoding::for_bom(&bytes) {
        strictly(marked, &bytes[length..])?
    } else if let Some(Encoding(named)) = encoding {
        strictly(named, &bytes)?
    } else if let Some(text) = unmarked_utf16(&bytes) {
        text
    } else {
        String::from_utf8(bytes).or_else(|error| {
            if let Some(declared) = declared_encoding(error.as_bytes()) {
                return strictly(declared, error.as_bytes());
            }
            let code_page = guess_code_page(error.as_bytes());
            guessed = Some(Encoding(code_page));
            strictly(code_page, error.as_bytes())
        })?
    };
    let dropped_returns: Vec<usize> =
        text.match_indices("\r\n").enumerate().map(|(earlier, (at, _))| at - earlier).collect();
    let text = if dropped_returns.is_empty() { text } else { text.replace("\r\n", "\n") };
    Ok(Text { text, guessed, dropped_returns })
}

fn strictly(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let good = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err(DecodeError {
            encoding: encoding.name(),
            line: good.matches('\n').count() + 1,
        });
    }
    Ok(text.into_owned())
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let mut text = String::new();
    for chunk in bytes.chunks(4) {
        match chunk.try_into().ok().map(unit).and_then(char::from_u32) {
            Some(c) => text.push(c),
            None => {
                return Err(DecodeError {
                    encoding: "UTF-32",
                    line: text.matches('\n').count() + 1,
                });
            }
        }
    }
    Ok(text)
}

/// Source text is mostly ASCII, so in UTF-16 it has a zero on one side of most units, and rarely on the other.
fn unmarked_utf16(bytes: &[u8]) -> Option<String> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let (many, few, encoding) =
        if odd > even { (odd, even, UTF_16LE) } else { (even, odd, UTF_16BE) };
    let likely = many > sample.len() / 5 && few * 8 < many;
    likely.then(|| strictly(encoding, bytes).ok()).flatten()
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declared = |line: &[u8]| {
        let comment = String::from_utf8_lossy(line.trim_ascii_start().strip_prefix(b"#")?);
        let (_, rest) = comment.split_once("coding:").or_else(|| comment.split_once("coding="))?;
        let mut words =
            rest.trim_start().split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
        Some(words.next()?.to_ascii_lowercase().replace('_', "-"))
    };
    let name = bytes.split(|&byte| byte == b'\n').take(2).find_map(declared)?;
    let name = ["-unix", "-dos"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    let label = match name {
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "mac-roman" => "macintosh",
        "mac-cyrillic" => "x-mac-cyrillic",
        "latin-9" | "latin9" => "iso-8859-15",
        other => other,
    };
    let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    find(label).or_else(|| find(&label.replace('-', ""))).filter(|it| it.is_ascii_compatible())
}

fn guess_code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    // Damaged UTF-8 is reported as that, and not read as something else.
    if characters > 2 * strays {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few accents among ASCII letters are too little for the detector to go on.
    let few = bytes.iter().filter(|byte| !byte.is_ascii()).count() < 8;
    let runs = bytes.windows(3).any(|window| window.iter().all(|byte| !byte.is_ascii()));
    if few && !runs { WINDOWS_1252 } else { guess }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "select 'café'\nfrom t\n";

    fn text(bytes: impl IntoIterator<Item = u8>) -> String {
        decode(bytes.into_iter().collect(), None).unwrap().text
    }

    #[test]
    fn every_unicode_form_gives_the_clean_text() {
        for saved in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n")] {
            assert_eq!(text(saved.bytes()), CLEAN);
            assert_eq!(text(saved.encode_utf16().flat_map(u16::to_le_bytes)), CLEAN);
            assert_eq!(text(saved.encode_utf16().flat_map(u16::to_be_bytes)), CLEAN);
        }
        assert_eq!(
            text(format!("\u{feff}{CLEAN}").chars().flat_map(|c| (c as u32).to_le_bytes())),
            CLEAN
        );
    }

    #[test]
    fn a_code_page_is_guessed_and_the_guess_is_told() {
        let russian = "(* правило для выражений *) s: A";
        for (clean, page) in [(CLEAN, WINDOWS_1252), (russian, encoding_rs::WINDOWS_1251)] {
            let read = decode(page.encode(clean).0.into_owned(), None).unwrap();
            assert_eq!((read.text.as_str(), read.guessed), (clean, Some(Encoding(page))));
        }
    }

    #[test]
    fn a_named_encoding_is_not_a_guess() {
        let read = decode(vec![0xe9], Some("windows-1251".parse().unwrap())).unwrap();
        assert_eq!((read.text.as_str(), read.guessed), ("й", None));
    }

    #[test]
    fn a_comment_can_declare_the_code_page() {
        for (head, last) in [
            ("# coding: cp1251", 'й'),
            ("#!/usr/bin/python\r\n# -*- coding: koi8_r -*-", 'И'),
            ("# vim: set fileencoding=latin-1 :", 'é'),
            ("# coding=iso8859_7", 'ι'),
        ] {
            let read = decode([head.as_bytes(), b"\n\xe9"].concat(), None).unwrap();
            assert_eq!((read.text.chars().last(), read.guessed), (Some(last), None), "{head}");
        }
        let too_late = decode(b"\n\n# coding: cp1251\n\xe9".to_vec(), None).unwrap();
        assert!(too_late.guessed.is_some());
    }

    #[test]
    fn damaged_utf8_is_an_error_with_its_line() {
        let error = decode(["привет\n".as_bytes(), &[0xff]].concat(), None).unwrap_err();
        assert_eq!(error.to_string(), "line 2 is not valid UTF-8; save the file as UTF-8");
    }

    #[test]
    fn offsets_map_back_over_carriage_returns() {
        let read = decode(b"a\r\nb\r\nc".to_vec(), None).unwrap();
        assert_eq!([0, 1, 2, 3, 4].map(|at| read.offset_with_line_ends(at)), [0, 1, 3, 4, 6]);
        assert_eq!(read.with_line_ends(), "a\r\nb\r\nc");
    }
}
