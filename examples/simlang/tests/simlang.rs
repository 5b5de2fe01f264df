//! Runs the program, which gives a tree only if there is exactly one.

fn tree(text: &str) -> String {
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_example-simlang"));
    String::from_utf8_lossy(&program.arg(text).output().unwrap().stdout).into()
}

#[test]
fn the_sentence_of_the_paper_has_exactly_one_tree() {
    let found =
        tree("abcd if end then a # enter\n begin b c if a then e if f then begin g end end end");
    let expected = r#"(program "abcd" "if" "end" "then" "a" (block "begin" "b" "c" (conditional "if" "a" "then" "e")
        (conditional "if" "f" "then" (block "begin" "g" "end")) "end") "end")"#;
    let words = |tree: &str| {
        Vec::from_iter(tree.split([' ', '\n', ')']).filter(|it| !["", "(statement"].contains(it)))
            .join(" ")
    };
    assert_eq!(words(&found), words(expected));
    assert!(found.ends_with("\"end\")) (statement \"end\"))\n"), "{found}");
}

#[test]
fn inside_a_block_a_keyword_is_no_name() {
    assert_eq!(tree("begin then end"), "");
}
