//! The rows that a user of the workbench feels.

use std::collections::BTreeSet;
use std::fs;
use std::mem::MaybeUninit;
use std::time::{Duration, Instant};

use rustix::fs::inotify;

use crate::Result;
use crate::measure::percentile;
use crate::shop::{Ifd, LIBRARY, Shop};
use crate::table::Figure::{Count, Time};
use crate::table::{self, Figure, ms};
use crate::terminal::{BACKSPACE, DOWN, F6, F9, PAGE_DOWN, Terminal};

const KEY_GOALS: &[Figure] = &[ms(16), ms(5)];
/// The pace of a key that is held down.
const BETWEEN_KEYS: Duration = Duration::from_millis(33);
const KEYS: usize = 300;
const LONG_FILE_LINES: usize = 10_000;
/// Until the workbench has stopped looking for the effects of its own start.
const SETTLING: Duration = Duration::from_secs(8);

/// A workbench whose first audit is done.
fn audited(ifd: &Ifd, path: &str) -> Result<Terminal> {
    let mut terminal = Terminal::start(ifd, path, &[])?;
    terminal.sees("% of ")?;
    terminal.rest(Duration::from_millis(500));
    Ok(terminal)
}

pub fn start(shop: &Shop) -> Result<()> {
    let ifd = shop.harvested()?;
    let folder = shop.some_file().parent().ok_or("a file has no folder")?;
    let folder = folder.strip_prefix(&shop.root)?.display().to_string();
    let (mut usable, mut audited) = (Vec::new(), Vec::new());
    for _ in 0..21 {
        let mut terminal = Terminal::start(&ifd, &folder, &[])?;
        terminal.sees(" 1/")?;
        terminal.press(DOWN, |screen| screen.contains(" 2/"))?;
        usable.push(terminal.sees(" 2/")? - terminal.started);
        audited.push(terminal.sees("% of ")? - terminal.started);
    }
    let [usable, audited] = [usable, audited].map(|times| Time(percentile(times, 50)));
    let detail = format!("a listing is shown and a key answered; all is audited after {audited}");
    table::row("Workbench start", usable, &[ms(100), ms(30)], &detail);
    Ok(())
}

pub fn keys(shop: &Shop) -> Result<()> {
    table::waits("Key to paint: search, with its hits", &searching(shop)?, KEY_GOALS, "");
    let work = format!("Key to paint: a directory of {} files", shop.files.len());
    table::waits(&work, &browsing(shop)?, KEY_GOALS, "");
    let work = format!("Key to paint: typing in {LONG_FILE_LINES} lines");
    table::waits(&work, &typing(shop)?, KEY_GOALS, "");
    Ok(())
}

/// The keys that type some words and rub them out again, each with the text that it leaves.
fn typed_and_erased(words: &str) -> impl Iterator<Item = (&str, &str)> {
    let typed = (1..=words.len()).map(|end| (&words[end - 1..end], &words[..end]));
    typed.chain((0..words.len()).rev().map(|end| (BACKSPACE, &words[..end])))
}

fn searching(shop: &Shop) -> Result<Vec<Duration>> {
    let ifd = shop.harvested()?;
    ifd.run(&["where-used", &shop.elements[0].name])?;
    let sought = shop.elements.iter().step_by(shop.elements.len() / 20);
    let sought = Vec::from_iter(sought.map(|it| it.mnemonic.to_lowercase().replace('-', "_")));
    let keys = sought.iter().flat_map(|words| typed_and_erased(words)).take(KEYS);
    let keys = keys.map(|(key, words)| Ok((key, words, ifd.search(words, 3)?)));
    let keys = keys.collect::<Result<Vec<_>>>()?;

    let mut terminal = audited(&ifd, LIBRARY)?;
    terminal.press(F9, |screen| screen.contains("Search:"))?;
    let mut waits = Vec::new();
    for (key, words, hits) in keys {
        terminal.rest(BETWEEN_KEYS);
        waits.push(terminal.press(key, |screen| {
            let mut rows = screen.lines().skip_while(|row| !row.contains("Search:"));
            rows.next().is_some_and(|row| row.trim().trim_start_matches("Search:").trim() == words)
                && hits.iter().zip(rows.skip(1)).all(|(hit, row)| row.contains(hit))
        })?);
    }
    Ok(waits)
}

/// Two keys in three move the cursor, and the others filter the listing.
fn browsing(shop: &Shop) -> Result<Vec<Duration>> {
    let (ifd, directory) = shop.with_own_directory()?;
    for (number, file) in shop.files.iter().enumerate() {
        fs::hard_link(file, directory.join(format!("M{number:06}.cpy")))?;
    }
    let (mut terminal, mut waits) = (audited(&ifd, "dev")?, Vec::new());
    for position in 2..(KEYS * 2 / 3).min(shop.files.len() - 1) + 2 {
        terminal.rest(BETWEEN_KEYS);
        waits.push(terminal.press(DOWN, |screen| screen.contains(&format!(" {position}/")))?);
    }
    terminal.press("/m", |screen| screen.contains("filter: m "))?;
    for (key, text) in (0..).flat_map(|_| typed_and_erased("0042")).take(KEYS / 3) {
        terminal.rest(BETWEEN_KEYS);
        waits.push(terminal.press(key, |screen| screen.contains(&format!("filter: m{text} ")))?);
    }
    Ok(waits)
}

fn typing(shop: &Shop) -> Result<Vec<Duration>> {
    let (ifd, directory) = shop.with_own_directory()?;
    let mut lines = Vec::new();
    for file in shop.files.iter().take(LONG_FILE_LINES / 100) {
        lines.extend(fs::read_to_string(file)?.lines().map(|line| format!("{line}\n")));
    }
    lines.truncate(LONG_FILE_LINES);
    fs::write(directory.join("LONG.cpy"), lines.concat())?;
    let mut terminal = audited(&ifd, "dev/LONG.cpy")?;
    let middle = format!(" {} ", LONG_FILE_LINES / 2);
    while !terminal.screen().contains(&middle) {
        let before = terminal.screen();
        terminal.press(PAGE_DOWN, |screen| screen != before)?;
        terminal.rest(Duration::from_millis(5));
    }
    // The end of a line, a new line, and a mark by which to find the typing.
    terminal.press("\x1b[F\r05 ZZ", |screen| screen.contains("05 ZZ"))?;
    let mut waits = Vec::new();
    for (key, text) in (0..).flat_map(|_| typed_and_erased("-CUST-BILL-TO-NAME")).take(KEYS) {
        terminal.rest(BETWEEN_KEYS);
        let is_typed = |row: &str| format!("{row} ").contains(&format!("05 ZZ{text} "));
        waits.push(terminal.press(key, |screen| screen.lines().any(is_typed))?);
    }
    Ok(waits)
}

/// Each save is by a rename, as most editors do it, and adds an item to the file.
pub fn saved(shop: &Shop) -> Result<()> {
    let (ifd, file, draft) = (shop.harvested()?, shop.some_file(), shop.root.join("draft"));
    let (original, mut terminal) = (fs::read_to_string(file)?, audited(&ifd, LIBRARY)?);
    terminal.press(F6, |screen| screen.contains("Findings"))?;
    let opens = inotify::init(inotify::CreateFlags::NONBLOCK)?;
    for folder in BTreeSet::from_iter(shop.files.iter().filter_map(|file| file.parent())) {
        inotify::add_watch(&opens, folder, inotify::WatchFlags::OPEN)?;
    }
    let (items, mut waits) = (shop.summary["items"].as_u64().unwrap_or_default(), Vec::new());
    for added in 1..=21 {
        terminal.rest(Duration::from_millis(200));
        fs::write(&draft, original.clone() + &"           05  ADDED PIC X.\n".repeat(added))?;
        let (saved, total) = (Instant::now(), format!("of {} items", items + added as u64));
        fs::rename(&draft, file)?;
        waits.push(terminal.until(|screen| screen.replace(',', "").contains(&total))? - saved);
    }
    let (mut read, mut buffer) = (BTreeSet::new(), [MaybeUninit::uninit(); 4096]);
    let mut events = inotify::Reader::new(&opens, &mut buffer);
    while let Ok(event) = events.next() {
        if !event.events().contains(inotify::ReadFlags::ISDIR) {
            read.insert((event.wd(), event.file_name().map(ToOwned::to_owned)));
        }
    }
    fs::write(file, original)?;
    let detail = format!("median; the longest {}", Time(percentile(waits.clone(), 100)));
    let work = "A file saved elsewhere, to the audit view";
    table::row(work, Time(percentile(waits, 50)), &[ms(200), ms(50)], &detail);
    table::row("the files read for it", Count(read.len()), &[Count(1)], "");
    Ok(())
}

pub fn idle(shop: &Shop) -> Result<()> {
    let mut terminal = audited(&shop.harvested()?, LIBRARY)?;
    terminal.rest(SETTLING);
    let before = terminal.cpu()?;
    terminal.rest(Duration::from_secs(10));
    let used = Time(terminal.cpu()?.saturating_sub(before));
    table::row("CPU of an idle workbench in 10 s", used, &[ms(1)], "");
    Ok(())
}
