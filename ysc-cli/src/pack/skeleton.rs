//! `ysc pack new`. The pack that it writes passes its own samples, and it replaces no file.

use std::fs;
use std::path::{self, Path};

use ysc_highlighting::Colour;
use ysc_languages::Pack;
use ysc_source::printable;

use crate::status::{Failure, Status};
use crate::terminal;

const FILES: [(&str, &str); 6] = [
    ("pack.toml", include_str!("skeleton/pack.toml")),
    ("grammar.yrd", include_str!("skeleton/grammar.yrd")),
    ("lexer.fsl", include_str!("skeleton/lexer.fsl")),
    ("highlighting.xml", include_str!("skeleton/highlighting.xml")),
    ("samples/valid/filters.lines", include_str!("skeleton/valid.lines")),
    ("samples/invalid/filters.lines", include_str!("skeleton/invalid.lines")),
];

pub fn write(folder: &Path, name: Option<&str>) -> Result<Status, Failure> {
    let shown = folder.display();
    let absolute = path::absolute(folder).unwrap_or_default();
    let own_name = absolute.file_name().unwrap_or_default().to_string_lossy();
    let name = name.unwrap_or(&own_name);
    if !Pack::is_name(name) {
        return Err(Failure::new(format!(
            "`{name}` cannot name a language: give `--name` letters, digits, `-` and `_`"
        )));
    }
    if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(Failure::new(format!("`{shown}` exists, and is not an empty folder")));
    }
    let colours = Vec::from_iter(Colour::all().rev().map(Colour::name)).join(" ");
    for (file, text) in FILES {
        let (path, text) = (folder.join(file), text.replace("{colours}", &colours));
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| ysc_source::write_whole(&path, text.replace("{name}", name).as_bytes()))
            .map_err(|error| Failure::new(format!("cannot write `{}`: {error}", path.display())))?;
    }
    terminal::tell(&printable(&format!("Wrote the pack `{name}`. Try: ysc pack test {shown}")));
    Ok(Status::Fine)
}
