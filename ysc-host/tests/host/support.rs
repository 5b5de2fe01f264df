//! Runs the analysis on inline sources.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use ysc_automata::{Automaton, SizeLimit};
use ysc_host::{Host, Options, Project, Site, Unit};

/// The sites of all files, each of which is a path and its text.
pub fn sites_with(files: &[(&str, &str)], options: &Options) -> Vec<Site> {
    let lower = |&(path, source): &(&str, &str)| {
        let extension = Path::new(path).extension().unwrap().to_str().unwrap();
        let unit = Unit::lower(Host::from_extension(extension).unwrap(), path, source);
        assert_eq!(unit.problems(), [], "{path}");
        Arc::new(unit)
    };
    let units: Vec<_> = files.iter().map(lower).collect();
    let project = Project::new(&units, options);
    (0..units.len()).flat_map(|file| project.sites(file)).collect()
}

pub fn sites(files: &[(&str, &str)]) -> Vec<Site> {
    sites_with(files, &Options::default())
}

/// The shortest values, with `…` for a hole and `0` for any number.
pub fn values_of(text: &Automaton) -> BTreeSet<String> {
    text.values().take(200).map(|value| value.to_string()).collect()
}

/// For each site, its values in order, with ` | ` between them.
pub fn texts(files: &[(&str, &str)]) -> Vec<String> {
    let joined = |site: &Site| Vec::from_iter(values_of(site.text())).join(" | ");
    sites(files).iter().map(joined).collect()
}

/// Asserts that a site has just the values of an abstract string.
#[track_caller]
pub fn assert_text(site: &Site, notation: &str) {
    let (found, wanted) = (site.text(), Automaton::from_notation(notation).unwrap());
    let limit = SizeLimit::default();
    let shown = found.to_notation(limit).unwrap().unwrap_or_default();
    let is_same =
        found.is_subset(&wanted, limit).unwrap() && wanted.is_subset(found, limit).unwrap();
    assert!(is_same, "the text is {shown}");
    let shortest =
        |text: &Automaton| text.shortest_value().map(|it| it.to_string().chars().count());
    assert_eq!(
        (found.has_holes(), shortest(found)),
        (wanted.has_holes(), shortest(&wanted)),
        "{shown}"
    );
}

/// A Java class with these members.
pub fn java_class(members: &str) -> String {
    format!(
        "import java.sql.*; import java.util.*; import java.util.stream.*; class A {{ {members} }}"
    )
}

/// A Java method with this body, which has some parameters and runs text with `st.execute`.
pub fn java_method(body: &str) -> String {
    java_class(&format!(
        "void f(Statement st, boolean a, boolean b, int n, String x, List<String> xs, Mode mode) {{ {body} }}"
    ))
}

/// The only site of a Java method.
#[track_caller]
pub fn java_site(body: &str) -> Site {
    let mut all = sites(&[("A.java", &java_method(body))]);
    assert_eq!(all.len(), 1, "{body}");
    all.remove(0)
}

/// Asserts for each Java method body that its variable `s` ends as the abstract string.
#[track_caller]
pub fn assert_java(cases: &[(&str, &str)]) {
    let mut failed: Vec<&&str> = Vec::new();
    for (body, notation) in cases {
        let check = || assert_text(&java_site(&format!(r#"{body} st.execute("" + s);"#)), notation);
        failed.extend(std::panic::catch_unwind(check).is_err().then_some(body));
    }
    assert!(failed.is_empty(), "{failed:#?}");
}
