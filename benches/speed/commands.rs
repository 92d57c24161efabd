//! The rows that time a whole command.

use std::fs::{self, File};
use std::process::Command;

use crate::Result;
use crate::measure::{Cost, race};
use crate::shop::{LIBRARY, Shop};
use crate::table::Figure::{Bytes, Ratio, Time};
use crate::table::{self, ms};

const AUDIT: &[&str] = &["audit", "--summary"];
const HARVEST: &[&str] = &["harvest", "--approve"];
const SEARCH: &str = "cust name";
/// How many copybooks the compiled program includes.
const MEMBERS: usize = 3;

fn ripgrep(shop: &Shop) -> Result<Command> {
    let mut command = Command::new("rg");
    // The estate lies in the target directory, which this project's own ignore file names.
    command.args(["--no-config", "--no-ignore-parent", "-c", "PIC", LIBRARY]);
    command.current_dir(&shop.root);
    Ok(command)
}

fn against(work: &str, ours: Cost, (peer, theirs): (&str, Cost), goals: [f64; 2]) {
    let ratio = Ratio(ours.time.div_duration_f64(theirs.time));
    let detail = format!("{ours}; {peer} {theirs}");
    table::row(&format!("{work}, against {peer}"), ratio, &goals.map(Ratio), &detail);
}

pub fn audit(shop: &Shop) -> Result<()> {
    let ifd = shop.harvested()?;
    let [ours, theirs] = race(21, [&|| Ok(ifd.command(AUDIT)), &|| ripgrep(shop)])?;
    against("`audit --summary`", ours, ("ripgrep", theirs), [5.0, 3.0]);
    table::row("its memory", Bytes(ours.memory), &[Bytes(300_000_000)], "");
    Ok(())
}

fn new_harvest(shop: &Shop) -> Result<Command> {
    Ok(shop.unharvested("ifd")?.command(HARVEST))
}

pub fn harvest(shop: &Shop) -> Result<()> {
    let [ours, theirs] = race(7, [&|| new_harvest(shop), &|| ripgrep(shop)])?;
    against("`harvest --approve`", ours, ("ripgrep", theirs), [100.0, 30.0]);
    table::row("its memory", Bytes(ours.memory), &[Bytes(1_000_000_000)], "");
    Ok(())
}

pub fn search(shop: &Shop) -> Result<()> {
    let (ifd, names) = (shop.harvested()?, shop.root.join("names"));
    fs::write(&names, String::from_iter(shop.elements.iter().map(|it| it.name.clone() + "\n")))?;
    let fzf = || {
        let mut command = Command::new("fzf");
        command.args(["--filter", SEARCH]).env_remove("FZF_DEFAULT_OPTS");
        command.stdin(File::open(&names)?);
        Ok(command)
    };
    let [ours, theirs] = race(101, [&|| Ok(ifd.command(&["search", SEARCH])), &fzf])?;
    against(&format!("`search {SEARCH}`"), ours, ("fzf", theirs), [1.0, 0.5]);
    Ok(())
}

pub fn one_file(shop: &Shop) -> Result<()> {
    let (ifd, goals) = (shop.harvested()?, [ms(25), ms(10)]);
    let file = shop.some_file().display().to_string();
    let element = &shop.elements[shop.elements.len() / 2].name;
    let [indexing] = race(1, [&|| Ok(shop.harvested()?.command(&["where-used", element]))])?;
    let _service = ifd.serve()?;
    let [audit, where_used] = race(
        101,
        [&|| Ok(ifd.command(&["audit", &file])), &|| Ok(ifd.command(&["where-used", element]))],
    )?;
    table::row("`audit` of one file, served", Time(audit.time), &goals, "");
    table::row("`where-used` of one element, served", Time(where_used.time), &goals, "");
    table::fact("the first `where-used`", &Time(indexing.time).to_string(), "it builds the index");

    let members = shop.files.iter().skip(shop.files.len() / 2).take(MEMBERS);
    let names = members.filter_map(|file| file.file_name()?.to_str());
    let copies = String::from_iter(names.map(|name| format!("       COPY \"{name}\".\n")));
    let head = ["IDENTIFICATION DIVISION", "PROGRAM-ID. JOB", "DATA DIVISION", "LINKAGE SECTION"];
    let head = String::from_iter(head.map(|line| format!("       {line}.\n")));
    fs::write(shop.root.join("JOB.cbl"), head + &copies)?;
    let folder = shop.some_file().parent().ok_or("a file has no folder")?;
    let compile = ["compile", "JOB.cbl", "-I", &folder.display().to_string(), "--", "true"];
    let [with, without] = race(101, [&|| Ok(ifd.command(&compile)), &|| Ok(Command::new("true"))])?;
    // What the compile recorded must not be there for the other rows.
    fs::remove_dir_all(folder.join("dd_support"))?;
    let detail = format!("a program with {MEMBERS} copybooks");
    table::row("what `compile` adds, served", Time(with.time - without.time), &goals, &detail);
    Ok(())
}

/// Both estates are generated, whatever the other rows are measured on.
pub fn scale(shop: &Shop) -> Result<()> {
    let small = Shop::generated(&shop.ndd, shop.files.len())?;
    let large = Shop::generated(&shop.ndd, shop.files.len() * 10)?;
    let (few, many) = (small.harvested()?, large.harvested()?);
    let audits = race(7, [&|| Ok(few.command(AUDIT)), &|| Ok(many.command(AUDIT))])?;
    let harvests = race(3, [&|| new_harvest(&small), &|| new_harvest(&large)])?;
    for (command, [few, many]) in [("audit", audits), ("harvest", harvests)] {
        let time = Ratio(many.time.div_duration_f64(few.time));
        let work = format!("`{command}` of ten times the files and elements");
        table::row(&work, time, &[Ratio(12.0)], &many.to_string());
        let memory = Ratio(many.memory as f64 / few.memory as f64);
        table::row("its memory", memory, &[Ratio(10.0)], &Bytes(many.memory).to_string());
    }
    Ok(())
}
