//! Reads annotations from their text, so that a quoted one is read like any other.

use crate::ir::Type;

/// No type that matters nests deeper.
const DEPTH: usize = 6;

/// `None` if the annotation allows values of several types.
pub(super) fn annotation(written: &str) -> Option<Type> {
    read(written, DEPTH)
}

/// Whether the annotation says that the value is not given per instance.
pub(super) fn is_fixed(written: &str) -> bool {
    let head = written.split('[').next().unwrap_or(written);
    matches!(head.rsplit('.').next(), Some("Final" | "ClassVar"))
}

fn read(written: &str, depth: usize) -> Option<Type> {
    let depth = depth.checked_sub(1)?;
    let written = written.trim_matches(|c: char| c.is_whitespace() || "\"'()".contains(c));
    let alternatives = split(written, '|');
    if alternatives.len() > 1 {
        return union(&alternatives, depth);
    }
    let (name, rest) = written.split_once('[').unwrap_or((written, ""));
    let arguments = split(rest.strip_suffix(']').unwrap_or(rest), ',');
    let last = name.rsplit('.').next()?;
    let kind = match last {
        "Optional" | "Final" | "ClassVar" | "Annotated" | "Awaitable" | "Mapped" => {
            return read(arguments.first()?, depth);
        }
        "Union" => return union(&arguments, depth),
        "Any" | "object" | "None" | "Self" | "TypeAlias" | "Type" | "type" | "Callable" => {
            return None;
        }
        "Literal" if arguments.iter().all(|value| value.starts_with(['"', '\''])) => {
            return Some(Type::named("text"));
        }
        "Literal" => return None,
        "str" | "bytes" | "LiteralString" | "AnyStr" => "text",
        "int" => "integer",
        "float" => "number",
        "bool" => "bool",
        "tuple" | "Tuple" if arguments.last() != Some(&"...") => return Some(Type::named("list")),
        "tuple" | "Tuple" | "list" | "List" | "set" | "Set" | "frozenset" | "FrozenSet" => "list",
        "Sequence" | "MutableSequence" | "AbstractSet" | "Collection" | "Iterable" | "Iterator"
        | "Generator"
            if !arguments.is_empty() =>
        {
            "list"
        }
        "dict" | "Dict" | "Mapping" | "MutableMapping" | "OrderedDict" | "DefaultDict" => "map",
        _ => {
            let is_name = name.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
            return (is_name && !name.is_empty()).then(|| Type::named(name));
        }
    };
    let arguments = arguments.iter().take(if kind == "map" { 2 } else { 1 });
    let arguments = arguments.map(|argument| read(argument, depth)).collect::<Option<_>>();
    Some(Type { name: kind.into(), arguments: arguments.unwrap_or_default() })
}

fn union(alternatives: &[&str], depth: usize) -> Option<Type> {
    let mut types = alternatives.iter().filter(|&&one| one != "None").map(|one| read(one, depth));
    let first = types.next()??;
    types.all(|other| other.as_ref() == Some(&first)).then_some(first)
}

/// The parts between the separators that stand outside brackets.
fn split(written: &str, separator: char) -> Vec<&str> {
    let mut depth = 0_isize;
    let separates = |c: char| {
        depth += isize::from(c == '[') - isize::from(c == ']');
        c == separator && depth == 0
    };
    written.split(separates).map(str::trim).filter(|part| !part.is_empty()).collect()
}
