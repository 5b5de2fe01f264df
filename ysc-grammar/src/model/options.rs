//! The settings of `options { … }` blocks.

use super::Code;

/// The settings of all files. Where two set one name, an including file wins over what it includes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `caseSensitive = false`: literals match in any letter case.
    pub ignore_case: bool,
    /// `prefer = shift`: a shift beats a reduction wherever precedence does not decide.
    pub prefer_shift: bool,
    /// `conflicts = error`: a conflict that is left stops the build.
    pub deny_conflicts: bool,
    /// The settings that have no field above, each name once. They are for later stages to judge.
    pub others: Vec<Setting>,
}

/// `name = value` or `name = "value"`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The name.
    pub name: Code,
    /// The value, without quotes.
    pub value: Code,
}

impl Options {
    /// The value of one of [`Options::others`].
    pub fn get(&self, name: &str) -> Option<&Code> {
        self.others.iter().find(|setting| setting.name.text == name).map(|setting| &setting.value)
    }
}
