//! PHP's literals: their values, and the places of their characters.

use std::sync::Arc;

use ysc_host::{Host, Options, ProblemKind, Project, Unit};

fn values_of(source: &str, echo: bool) -> Vec<String> {
    let units = [Arc::new(Unit::lower(Host::Php, "a.php", source))];
    assert_eq!(units[0].problems(), []);
    let mut options = Options::default();
    options.echo = echo.then(|| "html".to_owned());
    let sites = Project::new(&units, &options).sites(0);
    sites[0].text().values().take(5).map(|value| value.to_string()).collect()
}

fn value(expression: &str) -> String {
    let source = format!(
        "<?php function f($u) {{ $v = 'V'; $a = ['k' => 'K']; $l = ['L']; mysql_query({expression}); }}"
    );
    values_of(&source, false).join(" | ")
}

#[test]
fn single_quotes_have_two_escapes() {
    assert_eq!(value(r"'a\'b\\c\n$v\d'"), r"a'b\c\n$v\d");
    assert_eq!(value("b'a'"), "a");
}

#[test]
fn double_quotes_keep_unknown_escapes() {
    assert_eq!(value(r#""\t\x41\x9\101\u{e9}\$v\"\\""#), "\tA\tAé$v\"\\");
    assert_eq!(value(r#""\'\a\b\u0041\xg""#), r"\'\a\b\u0041\xg");
}

#[test]
fn values_are_interpolated() {
    assert_eq!(value(r#""$v.$a[k] $l[0] ${v}s {$v}s {$a['k']}""#), "V.K L Vs Vs K");
    assert_eq!(value(r#""<$u->name> {$u->f(1)} { $v } {{$v}} $ $1""#), "<…> … { V } {V} $ $1");
}

#[test]
fn a_heredoc_loses_the_indentation_of_its_end() {
    assert_eq!(value("<<<SQL\n    a $v\n\n  $v \\\"\\tb\n  SQL"), "  a V\n\nV \\\"\tb");
    assert_eq!(value("<<<\"SQL\"\r\n\ta\r\n\t{$v} b\r\n\tSQL"), "a\nV b");
    assert_eq!(value("'a' . <<<SQL\nSQL"), "a");
}

#[test]
fn a_nowdoc_has_no_escapes() {
    assert_eq!(value("<<<'SQL'\n  $v\\n\n   b\\\\\n  SQL"), "$v\\n\n b\\\\");
}

#[test]
fn other_values_become_text() {
    assert_eq!(
        value("'a' . 0x1F . 017 . 0b11 . 1_0 . true . false . null . PHP_EOL"),
        "a31153101\n"
    );
}

#[test]
fn a_closing_tag_takes_one_line_end() {
    let page = "<p>a <?php echo 'b', 'c' ?>\n\n<?= 'd', trim(',', ',') ?> e<?php // note ?> f";
    assert_eq!(values_of(page, true), ["<p>a bc\nd e f"]);
}

#[test]
fn a_broken_function_leaves_the_others() {
    let source = "<?php function f() { $a = ; } function g() { mysql_query('SELECT 1'); }";
    let units = [Arc::new(Unit::lower(Host::Php, "a.php", source))];
    assert_eq!(units[0].problems()[0].kind, ProblemKind::Syntax);
    assert_eq!(Project::new(&units, &Options::default()).sites(0).len(), 1);
}

#[test]
fn deep_nesting_is_refused() {
    let source = format!("<?php $a = {}1{};", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(Unit::lower(Host::Php, "a.php", &source).problems()[0].kind, ProblemKind::TooDeep);
}
