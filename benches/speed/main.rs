//! Measures the real binary beside ripgrep and fzf, and prints the table of `docs/performance.md`.

mod clients;
mod commands;
mod estate;
mod measure;
mod ranking;
mod remote;
mod shop;
mod table;
mod terminal;
mod workbench;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use self::shop::Shop;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Run it as: cargo bench -- [OPTIONS] [ROW]...
#[derive(Parser)]
struct Options {
    /// [default: all]
    #[arg(value_name = "ROW")]
    rows: Vec<Row>,
    /// How many copybooks to generate
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(100..))]
    files: u32,
    /// Measure on a copy of these fixed-format copybooks, not on generated ones
    #[arg(long, value_name = "DIRECTORY", conflicts_with = "files")]
    estate: Option<PathBuf>,
    /// Measure another build
    #[arg(long, value_name = "PROGRAM", default_value = env!("CARGO_BIN_EXE_ndd"))]
    ndd: PathBuf,
    /// `cargo bench` gives this, and `cargo test` does not.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Row {
    Audit,
    Harvest,
    Search,
    OneFile,
    Start,
    Keys,
    Saved,
    Idle,
    Clients,
    Ssh,
    Scale,
    Ranking,
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [first, rest @ ..] if first == remote::STAND_IN => remote::stand_in(rest),
        _ if arguments.iter().any(|argument| argument == "--bench") => run(&Options::parse()),
        _ => Ok(()),
    };
    outcome.map_or_else(
        |failure| {
            eprintln!("error: {failure}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(options: &Options) -> Result<()> {
    let ndd = options.ndd.canonicalize()?;
    let shop = match &options.estate {
        Some(directory) => Shop::copied(&ndd, directory)?,
        None => Shop::generated(&ndd, options.files as usize)?,
    };
    let shop = shop.described()?;
    table::heading(&shop)?;
    let is_wanted = |row: &&Row| options.rows.is_empty() || options.rows.contains(row);
    Row::value_variants().iter().filter(is_wanted).try_for_each(|row| match row {
        Row::Audit => commands::audit(&shop),
        Row::Harvest => commands::harvest(&shop),
        Row::Search => commands::search(&shop),
        Row::OneFile => commands::one_file(&shop),
        Row::Start => workbench::start(&shop),
        Row::Keys => workbench::keys(&shop),
        Row::Saved => workbench::saved(&shop),
        Row::Idle => workbench::idle(&shop),
        Row::Clients => clients::crowd(&shop),
        Row::Ssh => remote::hot_key(&shop),
        Row::Scale => commands::scale(&shop),
        Row::Ranking => ranking::rates(&shop),
    })
}
