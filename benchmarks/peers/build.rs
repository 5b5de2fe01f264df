//! Runs the generators of the peers.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use rustemo_compiler::{BuilderType, GeneratorTableType, ParserAlgo, Settings};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammars");
    lalrpop(&out)?;
    bison(&out)?;
    let glr = Settings::new().parser_algo(ParserAlgo::GLR).builder_type(BuilderType::Generic);
    Ok(glr.generator_table_type(GeneratorTableType::Arrays).force(true).process_dir()?)
}

/// One grammar gives both kinds of parser.
fn lalrpop(out: &Path) -> Result<(), Box<dyn Error>> {
    for name in ["json", "values"] {
        let grammar = fs::read_to_string(format!("grammars/{name}.lalrpop"))?;
        for kind in ["table_driven", "recursive_ascent"] {
            let marked = grammar.replace("\ngrammar", &format!("\n#[{kind}]\ngrammar"));
            fs::write(out.join(format!("{name}_{kind}.lalrpop")), marked)?;
        }
    }
    lalrpop::Configuration::new().set_in_dir(out).set_out_dir(out).process()
}

fn bison(out: &Path) -> Result<(), Box<dyn Error>> {
    for (tool, from, to) in [("flex", "json.l", "lexer.c"), ("bison", "json.y", "parser.c")] {
        let (from, to) = (Path::new("grammars").join(from), out.join(to));
        let status = Command::new(tool).arg("-o").arg(to).arg(from).status();
        if !status.map_err(|error| format!("{tool} must be installed: {error}"))?.success() {
            return Err(format!("{tool} has failed").into());
        }
    }
    cc::Build::new().file(out.join("parser.c")).warnings(false).compile("bison_json");
    Ok(())
}
