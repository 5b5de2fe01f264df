//! Runs the program.

/// The words of an expression that are keywords of a query, or `None` if it is wrong.
fn keywords(text: &str) -> Option<Vec<String>> {
    let program = env!("CARGO_BIN_EXE_example-linq");
    let tree =
        String::from_utf8(std::process::Command::new(program).arg(text).output().unwrap().stdout);
    let tree = tree.ok().filter(|tree| !tree.is_empty())?;
    let starts = |part: &str| {
        let (rule, word) = part.split_once(" \"")?;
        ["source", "clause", "result"].contains(&rule).then_some(word.split('"').next()?.to_owned())
    };
    Some(tree.split('(').filter_map(starts).collect())
}

#[test]
fn outside_a_query_its_words_are_variables() {
    assert_eq!(keywords("from + where * select"), Some(Vec::new()));
}

#[test]
fn inside_a_query_they_are_keywords() {
    let found =
        keywords("f(select, from x in xs where x.age > 17 select from y in x select y) + where");
    assert_eq!(found.unwrap(), ["from", "where", "select", "from", "select"]);
    assert_eq!(keywords("from x in xs select where"), None);
}
