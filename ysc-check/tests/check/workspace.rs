use std::path::Path;

use ysc_check::SourceFile;

use crate::support::{config, java, marked, report, sites, workspace};

fn constants(clause: &str) -> String {
    format!(r#"class Q {{ static final String ALL = "SELECT a FROM t {clause}"; }}"#)
}

#[test]
fn an_edit_to_a_constant_changes_the_verdict_in_another_file() {
    let user = java("st.execute(Q.ALL);");
    let mut workspace = workspace("", &[("Q.java", &constants("WHERE b")), ("A.java", &user)]);
    assert_eq!(sites(&report(&workspace)), ["sql valid"]);

    workspace.insert(SourceFile::new("Q.java", constants("WHERE = b")).unwrap());
    let broken = workspace.checker().check(Path::new("A.java"));
    assert_eq!(broken.findings[0].place.path(), Path::new("Q.java"));

    workspace.remove(Path::new("Q.java"));
    assert_eq!(sites(&report(&workspace)), ["sql opaque"]);
    assert_eq!(marked(&broken), ["="]);
}

#[test]
fn new_settings_apply_to_the_files_that_are_there() {
    let mut workspace =
        workspace("", &[("A.java", &java(r#"st.execute("SELECT TOP 1 a FROM t");"#))]);
    assert_eq!(sites(&report(&workspace)), ["sql valid"]);
    workspace.set_config(config("dialect = 'sqlite'"));
    assert_eq!(sites(&report(&workspace)), ["sqlite invalid"]);
}

#[test]
fn the_input_of_an_inspection_is_what_its_pack_parses() {
    let user = java(r#"st.execute("SELECT a::int FROM t WHERE b = ?");"#);
    let workspace = workspace("", &[("A.java", &user)]);
    let site = workspace.checker().inspect(Path::new("A.java")).next().unwrap();
    assert!(site.text().contains("SELECT a::int FROM t WHERE b = ?"));
    let parse = site.pack.language().unwrap().parser().parse(site.input()).unwrap();
    assert_eq!((site.pack.name(), parse.report.errors.len()), ("postgresql", 0));
}

#[test]
fn half_typed_code_gives_results() {
    let whole = java("if (flag) st.execute(\"SELECT 'é' FROM t WHERE a IN (\" + n + \", ?\");");
    for (end, _) in whole.char_indices() {
        let report = report(&workspace("dialect = 'sqlite'", &[("A.java", &whole[..end])]));
        assert!(report.findings.iter().all(|it| !it.message.contains("fault")), "{report:?}");
    }
}
