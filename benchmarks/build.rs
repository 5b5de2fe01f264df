//! Compiles the grammars of ysc and of its peers.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ysc_build::Spec;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammars");
    tables(&out)?;
    lalrpop(&out)
}

fn tables(out: &Path) -> Result<(), Box<dyn Error>> {
    let pack = |name: &str| {
        let stem = format!("../ysc-languages/packs/{name}/{name}");
        Spec::new(format!("{stem}.yrd")).lexer(format!("{stem}.fsl"))
    };
    let own = |name: &str| Spec::new(format!("grammars/{name}.yrd")).lexer("grammars/words.fsl");
    let specs = [
        ("json", pack("json")),
        ("calc", pack("calc")),
        ("sums", own("sums")),
        ("statements", own("statements")),
        ("conflicts", own("statements").define("CONFLICTS")),
    ];
    for (name, spec) in specs {
        let compiled = spec.compile()?;
        for file in compiled.files() {
            println!("cargo::rerun-if-changed={}", file.display());
        }
        fs::write(out.join(name).with_extension("tables"), compiled.language().to_bytes())?;
    }
    Ok(())
}

/// One grammar gives both kinds of parser.
fn lalrpop(out: &Path) -> Result<(), Box<dyn Error>> {
    let grammar = fs::read_to_string("grammars/json.lalrpop")?;
    for kind in ["table_driven", "recursive_ascent"] {
        let marked = grammar.replace("\ngrammar;", &format!("\n#[{kind}]\ngrammar;"));
        fs::write(out.join(format!("json_{kind}.lalrpop")), marked)?;
    }
    lalrpop::Configuration::new().set_in_dir(out).set_out_dir(out).process()
}
