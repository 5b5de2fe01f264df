//! Converts between `file:` URIs and paths. All spellings of a URI give one path.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// `None` for another scheme.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    Some(normal(&from_bytes(path_bytes(uri, cfg!(windows))?)))
}

pub(crate) fn from_path(path: &Path) -> String {
    uri_of(path.as_os_str().as_encoded_bytes(), cfg!(windows))
}

/// Without `.` and `..`.
pub(crate) fn normal(path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(whole.pop()),
            Component::CurDir => {}
            part => whole.push(part),
        }
    }
    whole
}

fn path_bytes(uri: &str, is_windows: bool) -> Option<Vec<u8>> {
    let (_, rest) = uri.split_once(':').filter(|(it, _)| it.eq_ignore_ascii_case("file"))?;
    let mut path: Vec<u8> = percent_decode_str(rest.split(['?', '#']).next()?).collect();
    if path.starts_with(b"///") {
        path.drain(..2);
    } else if path.get(..12).is_some_and(|it| it.eq_ignore_ascii_case(b"//localhost/")) {
        path.drain(..11);
    }
    let slashes = path.iter().take_while(|&&byte| byte == b'/').count();
    if let [drive, b':', ..] = &mut path[slashes..]
        && drive.is_ascii_alphabetic()
        && (is_windows || slashes > 0)
    {
        drive.make_ascii_uppercase();
        path.drain(..if is_windows { slashes } else { slashes - 1 });
    }
    Some(path).filter(|path| path.starts_with(b"/") || is_windows && path.get(1) == Some(&b':'))
}

fn uri_of(path: &[u8], is_windows: bool) -> String {
    let slashed = |&byte: &u8| if is_windows && byte == b'\\' { b'/' } else { byte };
    let path: Vec<u8> = path.iter().map(slashed).collect();
    let slashes = path.iter().take_while(|&&byte| byte == b'/').count();
    let start = ["file:///", "file://", "file:"][slashes.min(2)];
    format!("{start}{}", percent_encode(&path, ESCAPED))
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str, is_windows: bool) -> Option<String> {
        path_bytes(uri, is_windows).map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn every_spelling_of_a_drive_gives_one_path() {
        for uri in [
            "file:///c%3A/a%20b/X.cs",
            "file:///C:/a b/X.cs",
            "FILE:/c:/a%20b/X.cs",
            "file://c:/a%20b/X.cs",
        ] {
            assert_eq!(path(uri, true).unwrap(), "C:/a b/X.cs");
            assert_eq!(path(uri, false).unwrap(), "/C:/a b/X.cs");
        }
        assert_eq!(uri_of(br"C:\a b\X.cs", true), "file:///C:/a%20b/X.cs");
    }

    #[test]
    fn a_host_is_a_share_unless_it_is_this_machine() {
        assert_eq!(path("file://server/share/X.cs", true).unwrap(), "//server/share/X.cs");
        assert_eq!(uri_of(br"\\server\share\X.cs", true), "file://server/share/X.cs");
        assert_eq!(path("file://localhost/x/X.cs", false).unwrap(), "/x/X.cs");
    }

    #[test]
    fn signs_and_letters_survive_the_way_there_and_back() {
        let name = "/C# 100%/что?/a\\b.py";
        assert_eq!(path(&uri_of(name.as_bytes(), false), false).unwrap(), name);
    }

    #[test]
    fn other_uris_are_no_paths() {
        for uri in ["untitled:Untitled-1", "git:/x/A.java?ref", "file:", "file:a.py", ""] {
            assert_eq!(path(uri, false), None);
        }
    }
}
