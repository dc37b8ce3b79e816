//! Runs the built `dlpcf` in a folder of its own. All tests share one compiled library.

use serde_json::Value;
use std::cell::RefCell;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

pub const DBL: &str = "def dbl = fix f. \\x. ifz x then 0 else s(s(f(p(x))))
claim dbl : forall a. [a + 1] Nat[a] -o Nat[2*a] weight (a^2 + 3*a)/2
";

/// A true claim that is quick to check.
pub const NEXT: &str = "def next x = s x\nclaim next : forall a. [1] Nat[a] -o Nat[a + 1] weight 0\n";

/// A claim that a run refutes.
pub const WRONG: &str = "def next x = s x\nclaim next : forall a. [1] Nat[a] -o Nat[a] weight 0\n";

/// A claim that needs a hand proof: that a nested recursion is total.
pub const NESTED: &str = "index z(n) = if n = 0 then 0 else z(z(n - 1))
def same x = x
claim same : forall a. [1] Nat[z(a)] -o Nat[z(a)] weight 0
";

pub struct Sandbox {
    folder: tempfile::TempDir,
    variables: RefCell<Vec<(String, PathBuf)>>,
}

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

/// A path in the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")
}

/// The executable of `coq` or `lean` that the tests use.
pub fn prover(name: &str) -> PathBuf {
    static LEAN: OnceLock<PathBuf> = OnceLock::new();
    let set_up_lean = || Ran::of(&mut Command::new(project("scripts/lean-setup"))).exits(0).out.trim().into();
    match std::env::var_os(format!("DLPCF_{}", name.to_uppercase())) {
        Some(path) => path.into(),
        None if name == "coq" => "coqc".into(),
        None => LEAN.get_or_init(set_up_lean).clone(),
    }
}

/// Makes two tests of each function that takes the name of a prover.
macro_rules! with_each_prover {
    ($($test:ident),*) => {
        mod coq { $(#[test] fn $test() { super::$test("coq") })* }
        mod lean { $(#[test] fn $test() { super::$test("lean") })* }
    };
}
pub(crate) use with_each_prover;

/// Verifies afresh the files of the checkout that a shell pattern names.
pub fn verify_checkout(pattern: &str, prover: &str) -> Ran {
    let options = format!("--json --no-cache --timeout 900 --prover {prover}");
    Sandbox::new(&[]).shell(&format!("\"$DLPCF\" verify '{}'{pattern} {options}", project("").display()))
}

impl Sandbox {
    /// A folder that holds these files.
    pub fn new(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox { folder: tempfile::tempdir().unwrap(), variables: RefCell::default() };
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        fs::create_dir(sandbox.path("tmp")).unwrap();
        sandbox.set("TMPDIR", sandbox.path("tmp"));
        sandbox.set("DLPCF_CACHE", shared_cache());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Replaces text that must be there.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old}:\n{text}");
        self.write(name, &text.replace(old, new));
    }

    /// Sets an environment variable for later commands.
    pub fn set(&self, variable: &str, value: impl Into<PathBuf>) {
        self.variables.borrow_mut().push((variable.into(), value.into()));
    }

    /// Gives later commands a cache of this name that holds the compiled libraries and no verdict.
    pub fn own_cache(&self, name: &str) {
        for part in ["libraries", "installations"] {
            fs::create_dir_all(shared_cache().join(part)).unwrap();
            fs::create_dir_all(self.path(name)).unwrap();
            std::os::unix::fs::symlink(shared_cache().join(part), self.path(name).join(part)).unwrap();
        }
        self.set("DLPCF_CACHE", self.path(name));
    }

    /// Has later commands run `script` before Coq checks a certificate, whose file is `$file`.
    /// Every file that Coq is given is listed in `calls`. Verdicts so made are not shared.
    pub fn wrap_coq(&self, script: &str) {
        if !self.path("cache").exists() {
            self.own_cache("cache");
            Sandbox::new(&[("next.dlpcf", NEXT)]).run("verify next.dlpcf").exits(0);
        }
        let (calls, coq) = (self.path("calls"), prover("coq"));
        let (calls, coq) = (calls.display(), coq.display());
        self.write("calls", "");
        self.script(
            "coq",
            &format!(
                "for file; do :; done
                case $file in *.v) echo \"$file\" >>'{calls}';; esac
                case $file in Batch.v) {script};; esac
                exec '{coq}' \"$@\""
            ),
        );
        self.set("DLPCF_COQ", self.path("coq"));
    }

    /// Has later commands run `script` before each run of Lean, with Lean's arguments. The last is `$file`.
    pub fn wrap_lean(&self, script: &str) {
        self.script(
            "wrapper",
            &format!("for file; do :; done\n{script}\nexec '{}' \"$@\"", prover("lean").display()),
        );
        self.set("DLPCF_LEAN", self.path("wrapper"));
    }

    /// Writes an executable. A child does it, so that no thread here holds it open when it is run.
    pub fn script(&self, name: &str, body: &str) {
        self.write("script.txt", &format!("#!/bin/sh\n{body}\n"));
        self.shell(&format!("cp script.txt {name}")).exits(0);
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn prepared(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).env("DLPCF", env!("CARGO_BIN_EXE_dlpcf"));
        if words.contains("lean") {
            command.env("DLPCF_LEAN", prover("lean")).env("LEAN", prover("lean"));
        }
        command.envs(self.variables.borrow().iter().cloned());
        command
    }

    /// `dlpcf` with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.prepared(env!("CARGO_BIN_EXE_dlpcf"), arguments);
        command.args(arguments.split(' '));
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Runs a line of shell, in which `$DLPCF` is the binary.
    pub fn shell(&self, line: &str) -> Ran {
        Ran::of(self.prepared("sh", line).args(["-c", line]))
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { code: status.code(), out: text(&stdout), err: text(&stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, Some(code), "\n{}{}", self.out, self.err);
        self
    }

    /// Asserts that either stream holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no `{text}` in\n{}{}",
            self.out,
            self.err
        );
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}\n{}{}", self.out, self.err))
    }

    /// The claims of every file, from `--json`, each after its name as `file/claim`.
    pub fn named_claims(&self) -> Vec<(String, Value)> {
        let mut claims = Vec::new();
        for file in self.json()["files"].as_array().unwrap() {
            let stem = Path::new(file["path"].as_str().unwrap()).file_stem().unwrap_or_default().display();
            for claim in file["claims"].as_array().unwrap() {
                claims.push((format!("{stem}/{}", claim["name"].as_str().unwrap()), claim.clone()));
            }
        }
        claims
    }

    pub fn claims(&self) -> Vec<Value> {
        self.named_claims().into_iter().map(|(_, claim)| claim).collect()
    }

    pub fn statuses(&self) -> Vec<String> {
        self.claims().iter().map(|claim| claim["status"].as_str().unwrap().to_owned()).collect()
    }
}
