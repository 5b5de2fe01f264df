//! A folder of files, and runs of `ysc` in it.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const SUMS: &str = "[<Start>] sum: sum '+' sum | NUMBER\n[<Start>] pair: NUMBER NUMBER";
pub const NUMBERS: &str = r"rule token = parse | [' ' '\n' 'é'] { skip } | ['0'-'9']+ { NUMBER }";

/// It starts with [`SUMS`] in `g.yrd` and [`NUMBERS`] in `l.fsl`.
pub struct Folder(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap()).with("g.yrd", SUMS).with("l.fsl", NUMBERS)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The arguments are parted by spaces.
    pub fn command(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Command {
        let piped = self.0.path().join("stdin");
        fs::write(&piped, stdin).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_ysc"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("NO_COLOR", "1");
        command.env("YSC_CACHE_DIR", self.0.path().join("cache"));
        command.stdin(fs::File::open(piped).unwrap());
        command
    }

    pub fn run(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
        let output = self.command(arguments, stdin).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("no signal ends ysc");
        Run { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Parses standard input with `g.yrd` and `l.fsl`.
    pub fn parse(&self, flags: &str, input: impl AsRef<[u8]>) -> Run {
        self.run(&format!("parse --grammar g.yrd --lexer l.fsl {flags} -"), input)
    }
}

pub fn parse(flags: &str, input: impl AsRef<[u8]>) -> Run {
    Folder::new().parse(flags, input)
}

/// The one object that an input gives.
pub fn parse_json(flags: &str, input: impl AsRef<[u8]>) -> Value {
    let run = parse(&format!("--format json {flags}"), input);
    let [object] = run.objects().try_into().unwrap_or_else(|_| panic!("{run:?}"));
    object
}

impl Run {
    pub fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// It ended with this status and this on standard error, and printed no result.
    #[track_caller]
    pub fn assert_refused(&self, status: i32, message: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }
}

/// The `start` and `end` of each error.
pub fn places(object: &Value) -> Vec<(u64, u64)> {
    let errors = object["errors"].as_array().unwrap().iter();
    errors.map(|error| (error["start"].as_u64().unwrap(), error["end"].as_u64().unwrap())).collect()
}
