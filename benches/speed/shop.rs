//! An estate and its harvested IFD in a temporary directory, with a sealed home.

use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

use crate::{Result, estate};

/// What the estate's directory and its link are called.
pub const LIBRARY: &str = "lib";

pub struct Shop {
    pub ndd: PathBuf,
    pub root: PathBuf,
    /// Sorted.
    pub files: Vec<PathBuf>,
    pub elements: Vec<Element>,
    /// Of the audit after the harvest.
    pub summary: Value,
    _directory: TempDir,
}

#[derive(serde::Deserialize)]
pub struct Element {
    pub name: String,
    pub mnemonic: String,
}

/// One anchor in a shop.
pub struct Ifd<'a> {
    pub shop: &'a Shop,
    pub anchor: PathBuf,
}

impl Shop {
    pub fn generated(ndd: &Path, files: usize) -> Result<Self> {
        Self::new(ndd, |library| estate::write(library, files))
    }

    pub fn copied(ndd: &Path, estate: &Path) -> Result<Self> {
        Self::new(ndd, |library| copy(&estate.canonicalize()?, library))
    }

    fn new(ndd: &Path, fill: impl Fn(&Path) -> Result<()>) -> Result<Self> {
        let directory = TempDir::with_prefix_in("speed-", env!("CARGO_TARGET_TMPDIR"))?;
        let root = directory.path().canonicalize()?;
        fill(&root.join(LIBRARY))?;
        let listed = printed(Command::new("rg").arg("--files").arg("-u").arg(root.join(LIBRARY)))?;
        let mut files = Vec::from_iter(listed.lines().map(PathBuf::from));
        files.sort();
        let (ndd, elements, summary) = (ndd.to_owned(), Vec::new(), Value::Null);
        let shop = Self { ndd, root, files, elements, summary, _directory: directory };
        let ifd = shop.unharvested("harvested")?;
        crate::measure::cost(&mut ifd.command(&["harvest", "--approve"]))?;
        // Otherwise the first measurements would share the disk with the writing of the estate.
        rustix::fs::syncfs(fs::File::open(&shop.root)?)?;
        Ok(shop)
    }

    /// With its elements and summary. The kernel counts this process's memory as the least that a
    /// child used, so a large shop goes without.
    pub fn described(self) -> Result<Self> {
        #[derive(serde::Deserialize)]
        struct Found {
            elements: Vec<Element>,
        }
        let ifd = Ifd { shop: &self, anchor: self.root.join("harvested") };
        let found = ifd.run(&["search", "--limit", "0", "--format", "json"])?;
        let Found { elements } = serde_json::from_str(&found)?;
        let summary = ifd.json(&["audit", "--summary"])?["summary"].take();
        Ok(Self { elements, summary, ..self })
    }

    /// A place for an anchor, with nothing there.
    pub fn vacant(&self, name: &str) -> Result<Ifd<'_>> {
        let anchor = self.root.join(name);
        if anchor.exists() {
            fs::remove_dir_all(&anchor)?;
        }
        Ok(Ifd { shop: self, anchor })
    }

    pub fn unharvested(&self, name: &str) -> Result<Ifd<'_>> {
        let ifd = self.vacant(name)?;
        ifd.run(&["init", name])?;
        ifd.run(&["link", LIBRARY])?;
        Ok(ifd)
    }

    /// A new copy of the IFD as the harvest left it, so that no row sees what another did.
    pub fn harvested(&self) -> Result<Ifd<'_>> {
        let ifd = self.vacant("ifd")?;
        copy(&self.root.join("harvested"), &ifd.anchor)?;
        rustix::fs::syncfs(fs::File::open(&self.root)?)?;
        Ok(ifd)
    }

    /// The same with only a new, empty directory linked, as `dev`.
    pub fn with_own_directory(&self) -> Result<(Ifd<'_>, PathBuf)> {
        let (ifd, directory) = (self.harvested()?, self.vacant("dev")?.anchor);
        fs::create_dir(&directory)?;
        ifd.run(&["unlink", LIBRARY])?;
        ifd.run(&["link", "dev"])?;
        Ok((ifd, directory))
    }

    /// A file from the middle of the estate.
    pub fn some_file(&self) -> &Path {
        &self.files[self.files.len() / 2]
    }
}

impl Ifd<'_> {
    /// All that a command is given.
    pub fn environment(&self) -> Vec<(&'static str, OsString)> {
        vec![
            ("PATH", std::env::var_os("PATH").unwrap_or_default()),
            ("HOME", self.shop.root.join("home").into()),
            ("LANG", "C.UTF-8".into()),
            ("TERM", "xterm-256color".into()),
            ("NDD_IFD", self.anchor.clone().into()),
        ]
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.shop.ndd);
        command.args(arguments).env_clear().envs(self.environment());
        command.current_dir(&self.shop.root).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Result<String> {
        printed(&mut self.command(arguments))
    }

    pub fn json(&self, arguments: &[&str]) -> Result<Value> {
        Ok(serde_json::from_str(&self.run(&[arguments, &["--format", "json"]].concat())?)?)
    }

    /// The names that a search finds, the best first.
    pub fn search(&self, words: &str, limit: usize) -> Result<Vec<String>> {
        let found = self.json(&["search", words, "--limit", &limit.to_string()])?;
        let hits = found["elements"].as_array().into_iter().flatten();
        Ok(hits.filter_map(|hit| hit["name"].as_str()).map(str::to_owned).collect())
    }

    /// It returns once the service listens.
    pub fn serve(&self) -> Result<Service> {
        let mut service = Service(self.command(&["serve"]).stderr(Stdio::piped()).spawn()?);
        let mut log = BufReader::new(service.0.stderr.take().ok_or("ndd serve has no log")?);
        let mut said = String::new();
        while !said.contains("serving") && log.read_line(&mut said)? > 0 {}
        std::thread::spawn(move || std::io::copy(&mut log, &mut std::io::sink()));
        if said.contains("serving") { Ok(service) } else { Err(said.into()) }
    }
}

/// Dropping it stops the service.
pub struct Service(Child);

impl Drop for Service {
    fn drop(&mut self) {
        let _ = kill_process(Pid::from_child(&self.0), Signal::TERM);
        let _ = self.0.wait();
    }
}

/// The standard output of a command that ends with status 0 or 1.
pub fn printed(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|cause| format!("cannot run {program}: {cause}"))?;
    match output.status.code() {
        Some(0 | 1) => Ok(String::from_utf8(output.stdout)?),
        _ => Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into()),
    }
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    let status = Command::new("cp").arg("-RP").args([from, to]).status()?;
    status.success().then_some(()).ok_or_else(|| format!("cannot copy {}", from.display()).into())
}
