//! `ysc highlight`.

use crate::support::Folder;

const CONFIG: &str = "[[hotspot]]\nmethod = 'run'\nlanguage = 'calc'";

fn folder(source: &str) -> Folder {
    Folder::new().with("ysc.toml", CONFIG).with("a.py", source)
}

#[test]
fn a_terminal_gets_the_colours_and_then_the_errors() {
    let folder = folder("run('1' + '2 )')  # \x1b[2J\r\n");
    let run = folder.run("highlight a.py --color always", "");
    let first =
        "run('\x1b[35m1\x1b[0m' + '\x1b[35m2\x1b[0m \x1b[1m\x1b[4m\x1b[31m)\x1b[0m')  # \\u{1b}[2J";
    assert_eq!((run.status, run.stdout.lines().next()), (1, Some(first)));

    let plain = folder.run("highlight a.py", "").stdout;
    assert!(plain.starts_with("run('1' + '2 )')  # \\u{1b}[2J\n\nerror: expected "), "{plain}");
    assert!(plain.contains("a.py:1:14") && plain.contains("the text is: 12 )"), "{plain}");
    assert!(!plain.contains('\x1b'));
}

#[test]
fn a_page_knows_the_partners_of_each_bracket() {
    let run = folder("def f(c):\n    run('(1' + (')' if c else '+2)'))\n")
        .run("highlight a.py --format html", "");
    assert_eq!(run.status, 0);
    assert!(run.stdout.contains("const partners = [[0, 1, 2], [0, 1], [0, 2]];"), "{}", run.stdout);
    assert!(
        run.stdout
            .contains(r#"<span class="punctuation" data-language="calc" data-pair="0">(</span>"#)
    );
}

#[test]
fn a_page_holds_the_source_only_as_text() {
    let source = "run('1 \"><b></script><!--&amp;')  # </pre><img src=x>\n";
    let page = folder(source).run("highlight a.py --format html", "").stdout;
    assert_eq!((page.matches("</script>").count(), page.matches("</pre>").count()), (1, 1));
    assert!(!page.contains("<img") && !page.contains("<!--") && !page.contains("\"><b>"), "{page}");

    let listing = page.split_once("<pre>").unwrap().1.split_once("</pre>").unwrap().0;
    let text: String =
        listing.split('<').map(|part| part.split_once('>').map_or(part, |it| it.1)).collect();
    let text = text
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
    assert_eq!(text, source);
}

#[test]
fn a_constant_is_shown_as_the_other_files_use_it() {
    let folder = folder("START = '1 )'\n").with("b.py", "from a import START\nrun(START + '2')\n");
    for file in ["a.py", "b.py"] {
        let run = folder.run(&format!("highlight {file} --format html"), "");
        assert_eq!(run.status, 1);
        assert!(
            run.stdout.contains("a.py:1:12") && run.stdout.contains("class=\"number"),
            "{}",
            run.stdout
        );
    }
}

#[test]
fn the_file_may_be_piped_and_must_be_in_a_host_language() {
    let folder = folder("");
    let run = folder.run("highlight - --stdin-name new.py", "run('1')");
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, "run('1')\n", ""));
    folder.run("highlight -", "").assert_refused(2, "--stdin-name");
    folder.run("highlight g.yrd", "").assert_refused(2, "g.yrd is in no host language");
    folder.run("highlight gone.py", "").assert_refused(2, "cannot read gone.py");
}
