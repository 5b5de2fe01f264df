//! Merges the `options` blocks. Afterwards each name has one value: that of the file nearest to the root.

use indexmap::IndexMap;
use ysc_source::Diagnostic;

use crate::report::Report;
use crate::{Options, Setting};

pub(crate) fn merge(settings: &[(usize, Setting)], report: &mut Report) -> Options {
    let mut winners: IndexMap<&str, (usize, &Setting)> = IndexMap::new();
    for (depth, setting) in settings {
        match winners.get(setting.name.text.as_str()) {
            Some((_, first)) if first.name.span.file == setting.name.span.file => {
                let message = format!("the option `{}` is set twice", setting.name.text);
                let error = Diagnostic::error(message, setting.name.span);
                report.add(error.with_label(first.name.span, "it is first set here"));
            }
            Some((nearer, _)) if nearer < depth => {}
            _ => drop(winners.insert(&setting.name.text, (*depth, setting))),
        }
    }
    let mut options = Options::default();
    for (name, (_, setting)) in winners {
        let (flag, on, off) = match name {
            "caseSensitive" => (&mut options.ignore_case, "false", "true"),
            "prefer" => (&mut options.prefer_shift, "shift", "none"),
            "conflicts" => (&mut options.deny_conflicts, "error", "allow"),
            _ => {
                options.others.push(setting.clone());
                continue;
            }
        };
        *flag = setting.value.text == on;
        if !*flag && setting.value.text != off {
            report.error(format!("`{name}` is either `{on}` or `{off}`"), setting.value.span);
        }
    }
    options
}
