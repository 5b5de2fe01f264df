//! Runs the program in a file, or else reports all its syntax errors.

mod machine;

ysc_runtime::include_parser!(mod tiny);

fn run(path: &str) -> Result<(), String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let (text, mut names) = (text.trim_start_matches('\u{feff}'), machine::Names::default());
    let recovered = tiny::ProgramParser::new().parse_recovering(&mut names, text);
    let code = recovered.into_result().map_err(|errors| {
        let shown = errors.iter().map(|error| format!("{path}:{}", error.excerpt(text)));
        Vec::from_iter(shown).join("\n")
    })?;
    code.run(&names).map_err(|place| format!("{path}: `{}` has no value", &text[place]))
}

fn main() {
    let path = std::env::args().nth(1).ok_or_else(|| "give the file of a program".to_owned());
    if let Err(message) = path.and_then(|path| run(&path)) {
        eprintln!("{message}");
        std::process::exit(1);
    }
}
