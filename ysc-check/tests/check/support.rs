//! Checks some texts, and tells the results in short lines.

use std::path::Path;

use ysc_check::{Config, Report, SourceFile, Workspace};

pub fn config(text: &str) -> Config {
    Config::parse(Path::new("ysc.toml"), text).unwrap()
}

pub fn workspace(settings: &str, files: &[(&str, &str)]) -> Workspace {
    let mut workspace = Workspace::new(config(settings));
    for (name, text) in files {
        workspace.insert(SourceFile::new(name, *text).unwrap());
    }
    workspace
}

pub fn report(workspace: &Workspace) -> Report {
    let checker = workspace.checker();
    Report::merge(workspace.files().iter().map(|file| checker.check(file.path())))
}

pub fn check(settings: &str, files: &[(&str, &str)]) -> Report {
    report(&workspace(settings, files))
}

/// A class whose method has these statements, from line 2 on.
pub fn java(body: &str) -> String {
    format!(
        "class A {{ void f(java.sql.Statement st, boolean flag, int n, String text) {{\n{body}\n}} }}"
    )
}

pub fn check_java(settings: &str, body: &str) -> Report {
    check(settings, &[("A.java", &java(body))])
}

/// The text that each finding stands on.
pub fn marked(report: &Report) -> Vec<&str> {
    report.findings.iter().map(|finding| finding.place.text()).collect()
}

/// The language and the verdict of each site.
pub fn sites(report: &Report) -> Vec<String> {
    report.sites.iter().map(|site| format!("{} {}", site.language, site.verdict)).collect()
}
