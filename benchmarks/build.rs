//! Compiles the grammars of ysc.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ysc_build::Spec;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammars");
    Spec::new("grammars/values.yrd").lexer("../ysc-languages/packs/json/json.fsl").build();
    let statements = Spec::new("grammars/statements.yrd").lexer("grammars/words.fsl");
    fs::write(out.join("without.rs"), statements.generate()?.source())?;
    fs::write(out.join("with.rs"), statements.define("CONFLICTS").generate()?.source())?;
    tables(&out)
}

fn tables(out: &Path) -> Result<(), Box<dyn Error>> {
    let pack = |name: &str| {
        let stem = format!("../ysc-languages/packs/{name}/{name}");
        Spec::new(format!("{stem}.yrd")).lexer(format!("{stem}.fsl"))
    };
    let specs = [
        ("json", pack("json")),
        ("calc", pack("calc")),
        ("sums", Spec::new("grammars/sums.yrd").lexer("grammars/words.fsl")),
        ("oracle", pack("oracle")),
        ("postgresql", pack("postgresql")),
        ("mysql", pack("mysql")),
        ("sqlite", pack("sqlite")),
        ("tsql", pack("tsql")),
    ];
    for (name, spec) in specs {
        let compiled = spec.no_actions(true).compile()?;
        for file in compiled.files() {
            println!("cargo::rerun-if-changed={}", file.display());
        }
        fs::write(out.join(name).with_extension("tables"), compiled.language().to_bytes())?;
    }
    Ok(())
}
