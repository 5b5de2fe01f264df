//! Finds the grammar and the lexer spec that a file is a part of. Of several that fit, the nearest is taken.

use std::cmp::Reverse;
use std::path::Path;

use super::files::{Includes, Manifest};
use super::{is_grammar, is_spec};

/// `files` are the specs and manifests around, sorted.
pub(super) fn of(path: &Path, files: &[&Path], includes: &mut Includes) -> Manifest {
    let shared = |file: &Path| file.iter().zip(path).take_while(|(a, b)| a == b).count();
    let mut nearest = files.to_vec();
    nearest.sort_by_key(|file| Reverse(shared(file)));
    let manifests = nearest.iter().filter(|file| !is_spec(file));
    let holds = |it: &Manifest| it.specs().any(|spec| includes.closure(spec).contains(path));
    if let Some(manifest) = manifests.map(|file| Manifest::read(file)).find(holds) {
        return manifest;
    }
    let specs = Vec::from_iter(nearest.into_iter().filter(|file| is_spec(file)));
    let own = root(path, &specs, includes);
    let beside = specs.iter().copied().filter(|file| file.parent() == own.parent());
    let roots = beside.filter(|&file| root(file, &specs, includes) == file);
    let (alike, others): (Vec<_>, Vec<_>) =
        roots.partition(|file| is_grammar(file) == is_grammar(own));
    let namesake = others.iter().find(|file| file.file_stem() == own.file_stem());
    let only = others.first().filter(|_| others.len() == 1 && alike.len() == 1);
    let (own, other) = (Some(own.to_owned()), namesake.or(only).map(|file| file.to_path_buf()));
    match is_grammar(path) {
        true => Manifest { grammar: own, lexer: other },
        false => Manifest { grammar: other, lexer: own },
    }
}

/// A grammar with a start rule stands for itself. Any other file belongs to one that includes it.
fn root<'a>(path: &'a Path, specs: &[&'a Path], includes: &mut Includes) -> &'a Path {
    if includes.has_start(path) {
        return path;
    }
    let candidates = specs.iter().filter(|file| is_grammar(file) == is_grammar(path));
    let ranked = candidates.filter_map(|&file| {
        let closure = includes.closure(file);
        closure.contains(path).then(|| (Reverse((includes.has_start(file), closure.len())), file))
    });
    ranked.min_by_key(|(rank, _)| *rank).map_or(path, |(_, file)| file)
}
