use std::fs;

use ysc_languages::{Catalog, Pack};
use ysc_runtime::engine::{Piece, Scanner};
use ysc_runtime::{Automaton, Limits, Verdict};

const DIALECTS: [&str; 6] = ["mysql", "oracle", "postgresql", "sqlite", "tsql", "sql"];

fn verdict(pack: &Pack, parts: &[&str]) -> Verdict {
    let notation = Vec::from_iter(
        parts.iter().map(|part| format!("\"{}\"", part.replace('\\', "\\\\").replace('"', "\\\""))),
    );
    let input = Automaton::from_notation(&notation.join(" ? ")).unwrap();
    pack.check(&input, Limits::default()).unwrap().report.verdict
}

/// Lists each dialect with each text that does not get the verdict. A `?` is a hole.
fn assert_all(texts: &[&str], wanted: Verdict) {
    let mut misses = Vec::new();
    for pack in DIALECTS.map(|name| Catalog::bundled().find(name).unwrap()) {
        for text in texts {
            let found = verdict(&pack, &Vec::from_iter(text.split('?')));
            misses.extend((found != wanted).then(|| format!("{}: {found}: {text}", pack.name())));
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn queries_with_unknown_parts_are_proved() {
    let texts = [
        "SELECT * FROM t ?",
        "SELECT ? FROM tbl_? WHERE a = '?' AND b IN (?) ORDER BY ? ?",
        "SELECT * FROM t WHERE a ? 1 AND ?",
        "? WHERE a = 1",
        "INSERT INTO t ?",
        "UPDATE ? SET ? WHERE ?",
    ];
    assert_all(&texts, Verdict::Valid);
}

#[test]
fn mistakes_beside_unknown_parts_are_found() {
    let texts = [
        "SELECT * FROM ? WHERE WHERE a",
        "SELECT (a FROM ?",
        "SELECT * FROM ? WHERE a = 1 AND",
        "SELECT * FROM ? WHERE AND a = 1",
        "SELECT * FROM t WHERE ? AND AND a = 1",
        "SELECT * FROM t WHERE a = ? AND ORDER BY b",
        "SELECT * FROM t WHERE a IN (?",
        "SELECT * FROM t WHERE a IN ?)",
        "SELECT * FROM t WHERE a = '? AND b = 1",
        "SELECT * FROM t WHERE a = ?' AND b = 1",
        "SELECT ?, FROM t WHERE a = 1",
        "INSERT INTO ? (a, b,) VALUES (1, 2)",
        "INSERT INTO ? (?) VALUES (?,)",
        "UPDATE ? SET a = ?, WHERE b = 1",
        "UPDATE ? SET ? = 1, WHERE b = 1",
    ];
    assert_all(&texts, Verdict::Invalid);
}

#[test]
fn twenty_holes_hide_no_mistake() {
    let query = format!("DELETE FROM t WHERE (?{}", " AND a = ?".repeat(19));
    assert_all(&[&query, &format!("{query}) AND AND b = 1")], Verdict::Invalid);
}

/// The places where a sample may be cut, each with its depth in brackets: between tokens, and inside words.
/// They end at the first comment, since a hole opens and closes none.
fn cuts(pack: &Pack, text: &str) -> Vec<(usize, i32)> {
    let mut scanner = Scanner::new(pack.language().unwrap(), text).unwrap();
    let (mut cuts, mut depth) = (vec![(0, 0)], 0);
    while cuts[cuts.len() - 1].0 < text.len() {
        let range = match scanner.next_piece() {
            Piece::Token(token) => token.range(),
            Piece::Skipped(range) if text[range.clone()].trim().is_empty() => range,
            Piece::Skipped(_) => break,
        };
        let piece = &text[range.clone()];
        if piece.chars().all(|c| c.is_ascii_alphanumeric()) {
            cuts.extend(range.clone().skip(1).step_by(3).map(|at| (at, depth)));
        } else if !piece.contains(['\'', '"', '`', '$']) {
            depth += piece.matches(['(', '[', '{']).count() as i32;
            depth -= piece.matches([')', ']', '}']).count() as i32;
        }
        cuts.push((range.end, depth));
    }
    cuts
}

#[test]
fn a_valid_sample_with_a_balanced_stretch_cut_out_is_never_invalid() {
    let rounds = std::env::var("YSC_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut alarms = Vec::new();
    for name in ["calc", "json", "mysql", "oracle", "postgresql", "sqlite", "tsql"] {
        let pack = Catalog::bundled().find(name).unwrap();
        let folder = format!("{}/packs/{name}/samples/valid", env!("CARGO_MANIFEST_DIR"));
        let mut files =
            Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
        files.retain(|path| path.extension().is_some_and(|it| it == "lines"));
        files.sort();
        let samples: String =
            files.iter().map(|path| fs::read_to_string(path).unwrap() + "\n").collect();
        let samples = Vec::from_iter(samples.lines().filter(|line| !line.trim().is_empty()));
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..30 * rounds {
            let text = samples[rng.usize(..samples.len())];
            let cuts = cuts(&pack, text);
            let ahead = &cuts[rng.usize(..cuts.len())..];
            let (start, depth) = ahead[0];
            let ends = ahead.iter().take_while(|cut| cut.1 >= depth).filter(|cut| cut.1 == depth);
            let (end, _) = rng.choice(Vec::from_iter(ends.take(12))).unwrap();
            let parts = [&text[..start], &text[*end..]];
            if verdict(&pack, &parts) == Verdict::Invalid {
                alarms.push(format!("{name}: {}«{}»{}", parts[0], &text[start..*end], parts[1]));
            }
        }
    }
    assert!(alarms.is_empty(), "{}", alarms.join("\n"));
}
