//! The real binary in a sealed home.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const NDD: &str = env!("CARGO_BIN_EXE_ndd");

/// A temporary directory that is both the current directory and the home of each command.
pub struct Shop {
    _directory: TempDir,
    root: PathBuf,
}

impl Shop {
    pub fn empty() -> Self {
        let directory = TempDir::new().unwrap();
        Self { root: directory.path().canonicalize().unwrap(), _directory: directory }
    }

    /// An IFD at `ifd`, with the directories `src/prod` and `src/dev` linked as `prod` and `dev`.
    pub fn new() -> Self {
        let shop = Self::empty();
        shop.ndd("init ifd").ok();
        for (name, class) in [("prod", "production"), ("dev", "development")] {
            fs::create_dir_all(shop.path("src").join(name)).unwrap();
            shop.ndd(&format!("link src/{name} --class {class}")).ok();
        }
        shop
    }

    /// The sample dictionary, with its anchor at `ifd`.
    pub fn demo() -> Self {
        let shop = Self::empty();
        shop.ndd("demo .").ok();
        shop
    }

    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.root.join(relative)
    }

    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// The whole environment of a command, so that nothing of the real user's leaks in.
    pub fn environment(&self) -> Vec<(&'static str, PathBuf)> {
        let mut variables = vec![
            ("HOME", self.path("home")),
            ("PATH", std::env::var_os("PATH").unwrap_or_default().into()),
            ("LANG", "C.UTF-8".into()),
            ("TZ", "UTC".into()),
        ];
        if self.path("ifd/directory_tree.toml").exists() {
            variables.push(("NDD_IFD", self.path("ifd")));
        }
        variables
    }

    /// `arguments` are split as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(NDD);
        command.args(shell_words::split(arguments).unwrap()).current_dir(&self.root);
        command.env_clear().envs(self.environment()).stdin(Stdio::null());
        command
    }

    pub fn ndd(&self, arguments: &str) -> Outcome {
        self.run(&mut self.command(arguments))
    }

    /// In what it printed, the shop's directory reads `$SHOP`.
    pub fn run(&self, command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let root = self.root.to_str().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace(root, "$SHOP");
        Outcome {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// What a command prints with `--format json`, whether its answer is yes or no.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        let outcome = self.ndd(&format!("{arguments} --format json"));
        assert!(matches!(outcome.code, Some(0 | 1)), "{outcome:#?}");
        serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("not JSON: {outcome:#?}"))
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Standard output, of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).stdout
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    /// The command must have exited with `code` and said `message` on standard error.
    #[track_caller]
    pub fn fails(self, code: i32, message: &str) {
        assert!(self.stderr.contains(message), "expected {message:?} in {self:#?}");
        self.exits(code);
    }
}

/// All files in a directory and below it, sorted.
pub fn files_below(directory: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> =
        fs::read_dir(directory).unwrap().map(|it| it.unwrap().path()).collect();
    entries.sort();
    let unfold = |path: PathBuf| if path.is_dir() { files_below(&path) } else { vec![path] };
    entries.into_iter().flat_map(unfold).collect()
}
