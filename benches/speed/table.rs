//! The results, as a Markdown table that grows a row at a time.

use std::fmt;
use std::process::Command;
use std::time::Duration;

use crate::Result;
use crate::measure::{Cost, percentile};
use crate::shop::{Shop, printed};

/// A figure, of which less is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Figure {
    Time(Duration),
    Ratio(f64),
    Bytes(u64),
    Count(usize),
}

pub const fn ms(milliseconds: u64) -> Figure {
    Figure::Time(Duration::from_millis(milliseconds))
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |value: f64| match value {
            ..1.0 => (value * 100.0).round() / 100.0,
            ..30.0 => (value * 10.0).round() / 10.0,
            _ => value.round(),
        };
        match *self {
            Self::Time(time) if time.as_secs() > 0 => write!(f, "{:.2} s", time.as_secs_f64()),
            Self::Time(time) => write!(f, "{} ms", rounded(time.as_secs_f64() * 1e3)),
            Self::Ratio(ratio) => write!(f, "{} x", rounded(ratio)),
            Self::Bytes(bytes) => write!(f, "{} MB", bytes / 1_000_000),
            Self::Count(count) => write!(f, "{count}"),
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} (CPU {})", Figure::Time(self.time), Figure::Time(self.cpu))
    }
}

pub fn heading(shop: &Shop) -> Result<()> {
    let version = |program| -> Result<String> {
        let said = printed(Command::new(program).arg("--version"))?;
        Ok(said.lines().next().unwrap_or_default().to_owned())
    };
    let cores = std::thread::available_parallelism()?;
    let sizes = shop.files.iter().map(|file| Ok(file.metadata()?.len()));
    println!("{cores} cores, {}, fzf {}", version("rg")?, version("fzf")?);
    println!(
        "{} files, {}, {} items, {} elements, {}% compliant\n",
        shop.files.len(),
        Figure::Bytes(sizes.sum::<Result<u64>>()?),
        shop.summary["items"],
        shop.elements.len(),
        shop.summary["percent"],
    );
    println!("| Work | Result | Limit | Aim | Reached | Detail |\n|---|--:|--:|--:|---|---|");
    Ok(())
}

/// `goals` are the limit and, where there is one, the aim.
pub fn row(work: &str, result: Figure, goals: &[Figure], detail: &str) {
    let reached = match goals.iter().filter(|goal| result <= **goal).count() {
        0 => "neither",
        1 => "limit",
        _ => "aim",
    };
    let [limit, aim] = [0, 1].map(|at| goals.get(at).map(Figure::to_string).unwrap_or_default());
    println!("| {work} | {result} | {limit} | {aim} | {reached} | {detail} |");
}

/// A row for the 99th percentile of some waits.
pub fn waits(work: &str, waits: &[Duration], goals: &[Figure], detail: &str) {
    let [median, p99] = [50, 99].map(|at| Figure::Time(percentile(waits.iter().copied(), at)));
    row(work, p99, goals, &format!("p99 of {}; median {median}{detail}", waits.len()));
}

/// A row that has no goal.
pub fn fact(work: &str, result: &str, detail: &str) {
    println!("| {work} | {result} | | | | {detail} |");
}
