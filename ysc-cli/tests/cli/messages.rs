//! What `ysc parse` shows to people.

use crate::support::{Folder, parse};

#[test]
fn a_message_underlines_the_place_and_gives_the_value() {
    let expected = r#"error: expected NUMBER, found `+`
 --> <stdin>:1:15
  |
1 | "1 + " {"2", "+ 3"}
  |               ^
  |
  = the value is: 1 + + 3

<stdin>: invalid
"#;
    let run = parse("--abstract", "\"1 + \" {\"2\", \"+ 3\"}\n");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (1, expected, ""));
}

#[test]
fn a_long_line_and_a_long_witness_are_cut_around_the_error() {
    let ones = "1+".repeat(40) + &" ".repeat(5000);
    let run = parse("--abstract", format!("\"{ones}7 8 9{ones}\""));
    assert!(run.stdout.len() < 1000 && run.stdout.matches("7 8 9").count() == 2, "{}", run.stdout);
}

#[test]
fn a_last_line_break_that_the_lexer_refuses_is_explained() {
    let folder = Folder::new().with("l.fsl", "rule token = parse ['0'-'9'] { NUMBER }");
    assert!(folder.parse("", "1\n").stdout.contains("unless `--each-line` is set"));
    assert_eq!(folder.parse("--each-line", "1\n").status, 0);
}

#[test]
fn no_format_lets_the_input_act_on_a_terminal() {
    let folder = Folder::new().with("l.fsl", "rule token = parse [^ '+']+ { NUMBER }");
    let active = "\u{1b}[2J\u{7}\u{7f}\u{85}\u{9b}\u{2028}\u{202e}";
    let inputs = [active.to_owned(), format!("{active}++")];
    for flags in ["--trees 1", "--trees 1 --format json"] {
        for input in &inputs {
            let quoted = format!("\"{input}\"");
            for run in
                [folder.parse(flags, input), folder.parse(&format!("{flags} --abstract"), quoted)]
            {
                let acts = |c: char| c != '\n' && (c.is_control() || !c.is_ascii());
                assert!(run.stdout.contains("[2J") && !run.stdout.contains(acts), "{run:?}");
            }
        }
    }
    let objects = folder.parse("--format json", &inputs[1]).objects();
    assert_eq!(objects[0]["errors"][0]["witness"], inputs[1]);
}

#[test]
fn colour_is_used_only_where_it_is_wanted() {
    let folder = Folder::new();
    let has_colour = |forced: &str| {
        let mut command = folder.command("parse --grammar g.yrd --lexer l.fsl -", "+");
        command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", forced);
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert_eq!([has_colour(""), has_colour("1")], [false, true]);
}
