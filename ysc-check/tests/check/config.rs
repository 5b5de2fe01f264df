use std::path::Path;

use ysc_check::Config;

use crate::support::config;

/// Each mistake, after the text that it stands on.
fn mistakes(text: &str) -> Vec<String> {
    let error = Config::parse(Path::new("ysc.toml"), text).unwrap_err();
    let each = error.diagnostics().iter();
    each.map(|it| format!("{}: {}", &text[it.span.unwrap().range()], it.message)).collect()
}

#[test]
fn all_mistakes_are_reported_at_their_places() {
    let text = r#"
        dialect = "cobol"
        exclud = []
        exclude = ["a/{b"]
        echo = "yes"
        encoding = "klingon"
        [[hotspot]]
        method = "Eval()"
        argument = -1
        language = "lisp"
        [[override]]
        dialekt = "mysql"
    "#;
    let found = mistakes(text);
    let expected = [
        r#""cobol": unknown language `cobol`"#,
        "exclud: unknown key `exclud`",
        r#""a/{b": error parsing glob"#,
        r#""yes": expected `true` or `false`"#,
        r#""klingon": not an encoding"#,
        r#""Eval()": expected a name"#,
        "-1: expected the number of an argument",
        r#""lisp": unknown language `lisp`"#,
        "[[override]]: this lacks the key `paths`",
        "dialekt: unknown key `dialekt`",
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    assert!(found.iter().zip(expected).all(|(it, start)| it.starts_with(start)), "{found:#?}");
}

#[test]
fn a_value_of_the_wrong_shape_says_what_is_expected() {
    assert_eq!(mistakes("packs = 'a'"), ["'a': expected a list of folders"]);
    assert!(mistakes("[hotspot]\nmethod = 'a'")[0].ends_with("start with `[[hotspot]]`"));
    assert!(mistakes("packs = ['nowhere']")[0].starts_with("'nowhere': `nowhere` is not a pack"));
    assert_eq!(mistakes("dialect = mysql").len(), 1);
}

#[test]
fn a_general_key_after_a_table_is_sent_up() {
    let text = "[[hotspot]]\nmethod = 'a'\nlanguage = 'calc'\ndialect = 'mysql'";
    let error = Config::parse(Path::new("ysc.toml"), text).unwrap_err();
    assert!(error.to_string().contains("`dialect` belongs above the first line"), "{error}");
}

#[test]
fn patterns_are_those_of_gitignore_from_the_folder_of_the_file() {
    let config = config(r#"exclude = ["vendor/", "*.g.cs", "./old", "!keep.g.cs"]"#);
    let is_out = |path: &str| config.excludes(Path::new(path), false);
    assert!(["a/vendor/b.php", "x/A.g.cs", "old/a.py", "./x/../old/a.py"].into_iter().all(is_out));
    assert!(!["vendor", "x/old/a.py", "keep.g.cs", "../vendor/a.py"].into_iter().any(is_out));
}
