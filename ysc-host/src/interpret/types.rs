//! Resolves types as written to the library's types and the project's classes.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::Project;
use crate::ir::{Type, ids, last_name};
use crate::project::ClassRef;

ids!(TypeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Text,
    Integer,
    Number,
    Bool,
    List,
    Map,
    Closure,
}

const KINDS: [(Kind, &str); 7] = [
    (Kind::Text, "text"),
    (Kind::Integer, "integer"),
    (Kind::Number, "number"),
    (Kind::Bool, "bool"),
    (Kind::List, "list"),
    (Kind::Map, "map"),
    (Kind::Closure, "closure"),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }
}

#[derive(Debug, Default)]
pub(super) struct Resolved {
    /// Its last name as written.
    pub written: String,
    pub kind: Option<Kind>,
    /// The library's types that it is, nearest first.
    pub names: Vec<&'static str>,
    /// The project's classes that it is, nearest first.
    pub classes: Vec<ClassRef>,
    pub arguments: Vec<TypeId>,
}

impl Resolved {
    pub fn is_known(&self) -> bool {
        !self.names.is_empty() || !self.classes.is_empty()
    }
}

/// The types that the functions of one file have met.
pub(super) struct Types<'p> {
    all: Vec<Resolved>,
    written: FxHashMap<(usize, &'p Type), TypeId>,
    paths: FxHashMap<(usize, String), TypeId>,
    classes: FxHashMap<ClassRef, TypeId>,
}

impl Index<TypeId> for Types<'_> {
    type Output = Resolved;

    fn index(&self, id: TypeId) -> &Resolved {
        &self.all[id.index()]
    }
}

impl<'p> Types<'p> {
    pub const UNKNOWN: TypeId = TypeId(0);

    pub fn of(kind: Kind) -> TypeId {
        TypeId(kind as u32 + 1)
    }

    pub fn new() -> Types<'p> {
        let kinds = KINDS.map(|(kind, name)| Resolved {
            kind: Some(kind),
            names: vec![name],
            ..Resolved::default()
        });
        Types {
            all: [Resolved::default()].into_iter().chain(kinds).collect(),
            written: FxHashMap::default(),
            paths: FxHashMap::default(),
            classes: FxHashMap::default(),
        }
    }

    pub fn resolve(&mut self, project: &Project<'p>, file: usize, ty: Option<&'p Type>) -> TypeId {
        let Some(ty) = ty else { return Types::UNKNOWN };
        if let Some(&known) = self.written.get(&(file, ty)) {
            return known;
        }
        let mut resolved = find(project, file, &project.expand(file, &ty.name));
        resolved.arguments =
            ty.arguments.iter().map(|it| self.resolve(project, file, Some(it))).collect();
        let id = self.add(resolved);
        self.written.insert((file, ty), id);
        id
    }

    /// The type or module with this expanded name.
    pub fn path(&mut self, project: &Project<'p>, file: usize, path: &str) -> TypeId {
        let key = (file, path.to_owned());
        if let Some(&known) = self.paths.get(&key) {
            return known;
        }
        let id = self.add(find(project, file, path));
        self.paths.insert(key, id);
        id
    }

    pub fn class(&mut self, project: &Project<'p>, class: ClassRef) -> TypeId {
        if let Some(&known) = self.classes.get(&class) {
            return known;
        }
        let id = self.add(complete(
            project,
            class.file,
            &project.class(class).name,
            project.parts(class),
            None,
        ));
        self.classes.insert(class, id);
        id
    }

    fn add(&mut self, resolved: Resolved) -> TypeId {
        self.all.push(resolved);
        TypeId(self.all.len() as u32 - 1)
    }
}

fn find(project: &Project<'_>, file: usize, path: &str) -> Resolved {
    let classes = project.find_class(file, path);
    let name = library_type(project, file, path).filter(|_| classes.is_empty());
    complete(project, file, path, classes, name)
}

fn library_type(project: &Project<'_>, file: usize, path: &str) -> Option<&'static str> {
    let host = project.units[file].host;
    let library = host.library();
    let named = |path: &str| library.types.get_key_value(path).map(|it| *it.0);
    let implicit = || {
        let candidates = library.short_types.get(path).filter(|_| host.rules().implicit_imports)?;
        candidates.first().copied()
    };
    let in_any_case = || {
        let mut all = library.types.keys().copied().filter(|_| host.rules().ignore_case);
        all.find(|name| name.eq_ignore_ascii_case(path))
    };
    named(path)
        .or_else(|| project.open_imports(file).find_map(|owner| named(&format!("{owner}.{path}"))))
        .or_else(implicit)
        .or_else(in_any_case)
        .or_else(|| KINDS.iter().map(|it| it.1).find(|&kind| kind == path))
}

/// Adds all that the classes or the library's type derive from.
fn complete(
    project: &Project<'_>,
    file: usize,
    path: &str,
    classes: Vec<ClassRef>,
    name: Option<&'static str>,
) -> Resolved {
    let classes = project.lineage(classes);
    let mut names = Vec::from_iter(name);
    for &class in &classes {
        for base in &project.class(class).bases {
            let path = project.expand(class.file, &base.name);
            let is_foreign = project.find_class(class.file, &path).is_empty();
            names.extend(library_type(project, class.file, &path).filter(|_| is_foreign));
        }
    }
    let mut next = 0;
    while let Some(&name) = names.get(next) {
        for base in project.units[file].host.library().types.get(name).into_iter().flatten() {
            if !names.contains(base) {
                names.push(base);
            }
        }
        next += 1;
    }
    let kind = KINDS.iter().find(|it| names.contains(&it.1)).map(|it| it.0);
    Resolved { written: last_name(path).to_owned(), kind, names, classes, arguments: Vec::new() }
}
