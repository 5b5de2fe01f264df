//! Puts the rules into their modules, and applies `[<Extend>]` and `[<Override>]`. Afterwards a name means at
//! most one rule in a module, and a rule is the list of the written parts that give its alternatives.

use rustc_hash::FxHashMap;
use ysc_source::Diagnostic;

use crate::Code;
use crate::load::Loaded;
use crate::report::{Report, counted, suggestion};
use crate::syntax::{Any, Context, Role};

/// A rule with all that extends and overrides it. Numbers are indices into [`Loaded::rules`].
pub(crate) struct Merged {
    /// Where it is first defined.
    pub origin: usize,
    /// Its definition or its last override, and then its extensions.
    pub parts: Vec<usize>,
    pub start: bool,
    public: bool,
}

pub(crate) struct Namespaces {
    pub rules: Vec<Merged>,
    /// For each module, its rules by name.
    own: Vec<FxHashMap<String, usize>>,
    /// For each module, those that it opens.
    opened: Vec<Vec<usize>>,
    /// Rules may be missing, so a name that is not found may be no mistake.
    pub incomplete: bool,
}

pub(crate) fn merge(loaded: &Loaded, report: &mut Report) -> Namespaces {
    let own = vec![FxHashMap::default(); loaded.modules.len()];
    let mut spaces =
        Namespaces { rules: Vec::new(), own, opened: Vec::new(), incomplete: loaded.incomplete };
    spaces.open(loaded, report);
    for index in
        (0..loaded.rules.len()).filter(|&it| loaded.rules[it].rule.marks.role == Role::Define)
    {
        spaces.define(index, loaded, report);
    }
    spaces.share(loaded);
    for index in
        (0..loaded.rules.len()).filter(|&it| loaded.rules[it].rule.marks.role != Role::Define)
    {
        spaces.amend(index, loaded, report);
    }
    spaces
}

impl Merged {
    /// The context that the rule enters. An override that declares none keeps the original's.
    pub fn context<'a>(&self, loaded: &'a Loaded) -> Option<&'a Context> {
        [self.parts[0], self.origin]
            .iter()
            .find_map(|&it| loaded.rules[it].rule.marks.context.as_ref())
    }
}

impl Namespaces {
    fn open(&mut self, loaded: &Loaded, report: &mut Report) {
        let mut by_name: FxHashMap<&str, (usize, &Code)> = FxHashMap::default();
        for (index, module) in loaded.modules.iter().enumerate() {
            let Some(name) = &module.name else { continue };
            let &mut (first, first_name) = by_name.entry(&name.text).or_insert((index, name));
            if first != index {
                let error = Diagnostic::error(
                    format!("the module `{}` is defined twice", name.text),
                    name.span,
                );
                report.add(error.with_label(first_name.span, "it is first defined here"));
                self.incomplete = true;
            }
        }
        for module in &loaded.modules {
            let mut opened = Vec::new();
            for name in &module.opens {
                if let Some(&(index, _)) = by_name.get(name.text.as_str()) {
                    opened.push(index);
                } else if !loaded.incomplete && !report.is_full() {
                    let note = suggestion(&name.text, by_name.keys().copied())
                        .unwrap_or_else(|| "`include` the file that defines it".to_owned());
                    report.advise(format!("no module is named `{}`", name.text), name.span, note);
                    self.incomplete = true;
                }
            }
            opened.sort_unstable();
            opened.dedup();
            self.opened.push(opened);
        }
    }

    fn define(&mut self, index: usize, loaded: &Loaded, report: &mut Report) {
        let (rule, module) = (&loaded.rules[index].rule, loaded.rules[index].module);
        let name = &rule.name;
        if Any::ALL.iter().any(|any| any.name() == name.text) {
            return report.error(format!("`{}` is built in", name.text), name.span);
        }
        if let Some(&first) = self.own[module].get(&name.text) {
            return self.define_again(first, index, loaded, report);
        }
        self.own[module].insert(name.text.clone(), self.rules.len());
        let public = rule.marks.public.unwrap_or(loaded.modules[module].all_public);
        self.rules.push(Merged {
            origin: index,
            parts: vec![index],
            start: rule.marks.start,
            public,
        });
    }

    /// As in yacc, definitions that follow one another are alternatives. Any other repeat is a clash of names.
    fn define_again(&mut self, rule: usize, index: usize, loaded: &Loaded, report: &mut Report) {
        let merged = &mut self.rules[rule];
        let (first, again) = (&loaded.rules[merged.origin].rule, &loaded.rules[index].rule);
        let (name, marks) = (&again.name, &again.marks);
        let follows =
            merged.parts.last() == Some(&(index - 1)) && first.name.span.file == name.span.file;
        let plain =
            [first, again].iter().all(|it| it.template.is_empty() && it.parameters.is_empty());
        let adds_nothing =
            again.declared_type.is_none() && marks.public.is_none() && !marks.concern_whole_rule();
        let message = format!("the rule `{}` is defined twice", name.text);
        let problem = if follows && plain && adds_nothing {
            Diagnostic::warning(message, name.span)
                .with_note("it has the alternatives of both: join them with `|`")
        } else {
            let note = "`[<Extend>]` adds alternatives to a rule, and `[<Override>]` replaces it";
            Diagnostic::error(message, name.span).with_note(note)
        };
        report.add(problem.with_label(first.name.span, "it is first defined here"));
        merged.start |= marks.start;
        if first.template.len() == again.template.len() {
            merged.parts.push(index);
        }
    }

    /// Shows the rules of a file without a header to the modules that include it after the first.
    fn share(&mut self, loaded: &Loaded) {
        for (index, module) in loaded.modules.iter().enumerate() {
            for (home, range) in &module.shared {
                for written in loaded.rules[range.clone()].iter().filter(|it| it.module == *home) {
                    if let Some(&rule) = self.own[*home].get(&written.rule.name.text) {
                        self.own[index].entry(written.rule.name.text.clone()).or_insert(rule);
                    }
                }
            }
        }
    }

    fn amend(&mut self, index: usize, loaded: &Loaded, report: &mut Report) {
        let (rule, module) = (&loaded.rules[index].rule, loaded.rules[index].module);
        let name = &rule.name;
        let Some(target) = self.find(&name.text, module) else {
            return self.report_missing(name, module, loaded, report);
        };
        let merged = &mut self.rules[target];
        let head = &loaded.rules[merged.parts[0]].rule;
        let marks = &rule.marks;
        let message = if rule.template.len() != head.template.len() {
            format!("`{}` has {}", name.text, counted(head.template.len(), "template parameter"))
        } else if marks.role == Role::Override {
            if head.marks.role != Role::Override || head.name.span.file != name.span.file {
                // What an included file added goes with the body that it was added to.
                merged.parts.retain(|&part| {
                    let part = &loaded.rules[part].rule;
                    part.marks.role == Role::Extend && part.name.span.file == name.span.file
                });
                merged.parts.insert(0, index);
                merged.start |= marks.start;
                return;
            }
            format!("the rule `{}` is overridden twice in one file", name.text)
        } else if marks.concern_whole_rule() {
            "`inline`, `Label`, `Skim`, `Reserved` and `Context` hold for a whole rule, not for an extension"
                .to_owned()
        } else {
            merged.parts.push(index);
            merged.start |= marks.start;
            return;
        };
        report.add(
            Diagnostic::error(message, name.span).with_label(head.name.span, "it is defined here"),
        );
    }

    /// The rules of this name in the modules that `module` opens.
    fn imports(&self, name: &str, module: usize) -> impl Iterator<Item = usize> {
        self.opened[module].iter().filter_map(move |&other| self.own[other].get(name).copied())
    }

    /// The rule that `name` means in `module`: its own, or else the only public one in the modules that it opens.
    pub fn find(&self, name: &str, module: usize) -> Option<usize> {
        self.own[module].get(name).copied().or_else(|| {
            let mut public = self.imports(name, module).filter(|&rule| self.rules[rule].public);
            public.next().filter(|&first| public.all(|other| other == first))
        })
    }

    /// Says why [`Namespaces::find`] found nothing.
    pub fn report_missing(&self, name: &Code, module: usize, loaded: &Loaded, report: &mut Report) {
        if self.incomplete || report.is_full() {
            return;
        }
        let text = name.text.as_str();
        let written = |rule: usize| &loaded.rules[self.rules[rule].origin];
        let home =
            |rule: usize| loaded.modules[written(rule).module].name.as_ref().map(|it| &it.text);
        let error = |message: String| Diagnostic::error(message, name.span);
        let public: Vec<usize> =
            self.imports(text, module).filter(|&it| self.rules[it].public).collect();
        let anywhere = || self.own.iter().find_map(|rules| rules.get(text).copied());
        let elsewhere = self.imports(text, module).next().or_else(anywhere);
        report.add(match elsewhere.map(|rule| (rule, home(rule))) {
            _ if !public.is_empty() => public.iter().take(4).fold(
                error(format!("`{text}` is public in more than one of the opened modules")),
                |error, &rule| {
                    error.with_label(written(rule).rule.name.span, "it could be this one")
                },
            ),
            Some((rule, Some(home))) if !self.rules[rule].public => {
                error(format!("the rule `{text}` is private to the module `{home}`"))
                    .with_label(written(rule).rule.name.span, "it is defined here")
                    .with_note("mark it `public`, or its module `[<AllPublic>]`")
            }
            Some((_, Some(home))) => error(format!("no rule is named `{text}` in this module"))
                .with_note(format!("the module `{home}` has one: add `open {home}`")),
            Some((rule, None)) => error(format!("no rule is named `{text}` in this module"))
                .with_label(written(rule).rule.name.span, "this one is outside all modules"),
            None => {
                let visible =
                    self.opened[module].iter().chain([&module]).flat_map(|&it| self.own[it].keys());
                let known = visible.map(String::as_str).chain(Any::ALL.map(Any::name));
                let mut error = error(format!("no rule is named `{text}`"));
                error.notes.extend(suggestion(text, known));
                error
            }
        });
    }
}
