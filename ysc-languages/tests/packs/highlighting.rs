use std::fs;

use ysc_languages::{Catalog, ErrorKind};
use ysc_runtime::{Automaton, Origin};

use crate::support::{Folder, MANIFEST, assert_mentions};

const DIALECTS: [&str; 5] = ["mysql", "oracle", "postgresql", "sqlite", "tsql"];

/// Each coloured range of an abstract string, as `text:colour`.
fn colours(pack: &str, notation: &str) -> String {
    let pack = Catalog::bundled().find(pack).unwrap();
    let input = Automaton::from_notation(notation).unwrap();
    let forest = pack.language().unwrap().parser().parse(&input).unwrap().forest;
    let colours = pack.highlighting().unwrap().colours(&forest).into_iter();
    Vec::from_iter(colours.map(|(at, colour)| format!("{}:{colour}", &notation[at.range()])))
        .join(" ")
}

/// The partners of the first `delimiter`, each with all that follows it.
fn partners<'n>(pack: &str, notation: &'n str, delimiter: &str) -> Vec<&'n str> {
    let pack = Catalog::bundled().find(pack).unwrap();
    let input = Automaton::from_notation(notation).unwrap();
    let forest = pack.language().unwrap().parser().parse(&input).unwrap().forest;
    assert!(!forest.is_empty(), "{notation}");
    let at = notation.find(delimiter).unwrap() as u32;
    let found =
        forest.matches(pack.highlighting().unwrap().delimiters()).at(Origin::new(0, at..at));
    found
        .iter()
        .flat_map(|it| &it.partners)
        .map(|place| &notation[place.start as usize..])
        .collect()
}

#[test]
fn every_bundled_pack_has_a_sound_file_and_some_pairs() {
    for pack in Catalog::bundled().packs() {
        assert!(!pack.highlighting().unwrap().delimiters().pairs().is_empty(), "{}", pack.name());
    }
}

#[test]
fn every_dialect_colours_across_literals_and_takes_a_free_keyword_for_a_name() {
    for dialect in DIALECTS {
        assert_eq!(
            colours(dialect, r#""sel" "ect action, 'a' from t where" " where" "v = 1 /*c*/""#),
            "sel:keyword ect:keyword action:name ,:punctuation 'a':string from:keyword t:name \
             where:keyword where:name v:name =:operator 1:number /*c*/:comment",
            "{dialect}"
        );
    }
}

#[test]
fn every_dialect_pairs_brackets_and_case() {
    let query =
        r#""select case when (a" {") = 1", " = (2))"} " then case b when 1 then 2 end end from t""#;
    for dialect in DIALECTS {
        assert_eq!(partners(dialect, query, "case"), ["end from t\""], "{dialect}");
        let closers = partners(dialect, query, "(");
        assert_eq!(Vec::from_iter(closers.iter().map(|it| &it[..2])), [") ", ")\""], "{dialect}");
    }
}

#[test]
fn blocks_pair_with_their_own_ends() {
    let block = r#""begin if a then loop null; end loop; end if; end;""#;
    assert_eq!(partners("oracle", block, "begin"), ["end;\""]);
    assert_eq!(partners("oracle", block, "if"), ["end if; end;\""]);
    assert_eq!(partners("oracle", block, "loop"), ["end loop; end if; end;\""]);
    let batch = r#""begin begin transaction begin select 1 end commit end""#;
    assert_eq!(partners("tsql", batch, "begin"), ["end\""]);
    assert!(partners("tsql", batch, "begin transaction").is_empty());
}

#[test]
fn html_tags_are_coloured_and_paired() {
    assert_eq!(
        colours("html", r#""<di" "v id='a'>text<!--c--></div>""#),
        "<di:tag v:tag id:attribute =:punctuation 'a':string >:tag <!--c-->:comment </div>:tag"
    );
    let page = r#""<ul><li>a<ul><li>b</ul></li>" {"</ul>", "<li></ul> "}"#;
    assert_eq!(partners("html", page, "<ul"), [r#"</ul>", "<li></ul> "}"#, r#"</ul> "}"#]);
    assert!(partners("html", page, "<li>a")[0].starts_with("</li>"));
    assert!(partners("html", page, "<li>b").is_empty());
}

#[test]
fn a_wrong_token_in_a_packs_file_is_an_error_at_its_line_and_leaves_the_parser_alone() {
    let folder = Folder::new();
    folder.write("pack.toml", format!("{MANIFEST}highlighting = 'h.xml'"));
    let xml = "<SyntaxDefinition><Tokens color='number'>\n<Token>NUMBR</Token></Tokens></SyntaxDefinition>";
    folder.write("h.xml", xml);
    let error = folder.open().unwrap().highlighting().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert_mentions(error, &["h.xml:2:8", "no token is named `NUMBR`", "did you mean `NUMBER`?"]);
    assert!(folder.accepts("1 + 2"));
}

#[test]
fn a_hole_has_no_colour_and_parts_no_pair() {
    let query = r#""select (" ? ") from tbl_" ? " where " ? " and (b = 1)""#;
    for dialect in DIALECTS {
        assert_eq!(
            colours(dialect, query),
            "select:keyword (:punctuation ):punctuation from:keyword tbl_:name where:keyword \
             and:keyword (:punctuation b:name =:operator 1:number ):punctuation",
            "{dialect}"
        );
        assert!(partners(dialect, query, "(")[0].starts_with(") from"), "{dialect}");
    }
}

#[test]
fn round_brackets_pair_in_every_valid_sample_as_counting_pairs_them() {
    let mut checked = 0;
    for pack in Catalog::bundled().packs() {
        let (language, highlighting) = (pack.language().unwrap(), pack.highlighting().unwrap());
        let folder = format!("{}/packs/{}/samples/valid", env!("CARGO_MANIFEST_DIR"), pack.name());
        let files = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
        let files = files.filter(|path| path.extension().is_some_and(|it| it == "lines"));
        let samples: String = files.map(|path| fs::read_to_string(path).unwrap() + "\n").collect();
        for sample in samples.lines().filter(|sample| sample.contains('(')) {
            let forest = language.parser().parse_text(sample).unwrap().forest;
            let (matches, mut open) = (forest.matches(highlighting.delimiters()), Vec::new());
            for token in forest.tokens().filter(|token| token.is_in_tree()) {
                let place = token.origins()[0];
                if token.name() == "'('" {
                    open.push(place);
                } else if token.name() == "')'" {
                    let found = matches.at(place).map(|found| found.partners);
                    assert_eq!(found, open.pop().map(|it| vec![it]), "{}: {sample}", pack.name());
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 1000, "{checked}");
}
