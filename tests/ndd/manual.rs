//! The manual and the help texts are held to the product.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{NDD, Shop, files_below};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files = files_below(&root.join("docs"));
    files.retain(|file| file.extension() == Some("md".as_ref()));
    files.push(root.join("README.md"));
    files.into_iter().map(|file| (file.clone(), fs::read_to_string(file).unwrap())).collect()
}

/// The commands of a page's `console` blocks, each with the lines shown below it.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut examples: Vec<(String, Vec<&str>)> = Vec::new();
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), examples.last_mut()) {
            (_, Some((command, _))) if command.ends_with('\\') => *command += &format!("\n{line}"),
            (Some(command), _) => examples.push((command.to_owned(), Vec::new())),
            (None, Some((_, shown))) => shown.push(line),
            (None, None) => panic!("a block starts with {line}"),
        }
    }
    examples
}

/// Each page runs in a sample of its own. What a page shows of a command's output must be in it,
/// in that order; `...` stands for whatever is left out.
#[test]
fn the_examples_run_and_print_what_is_shown() {
    let (mut faults, mut count) = (Vec::new(), 0);
    let path = format!("{}:/usr/bin:/bin", Path::new(NDD).parent().unwrap().display());
    for (file, page) in pages().iter().filter(|(_, page)| page.contains("```console")) {
        let shop = Shop::demo();
        let mut exports = String::new();
        for (command, shown) in examples(page) {
            let mut shell = Command::new("sh");
            shell.arg("-c").arg(format!("exec 2>&1; {exports}{command}"));
            shell.current_dir(shop.path("")).env_clear().envs(shop.environment());
            let outcome = shop.run(shell.env("PATH", &path));
            if command.starts_with("export ") || command.starts_with("cd ") {
                exports += &format!("{command}\n");
            }
            let is_refused = |line: &str| line.starts_with("error: ");
            let failed = !matches!(outcome.code, Some(0 | 1))
                || outcome.stdout.lines().any(is_refused) && !shown.iter().any(|it| is_refused(it));
            if failed || !holds(&outcome.stdout, &shown) {
                faults.push(format!("{}: $ {command}\n{}", file.display(), outcome.stdout));
            }
            count += 1;
        }
    }
    assert!(count > 50 && faults.is_empty(), "{count} examples\n{}", faults.join("\n"));
}

fn holds(output: &str, shown: &[&str]) -> bool {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let output = plain(output);
    let mut pieces = shown.iter().flat_map(|line| line.split("...")).map(plain);
    pieces.try_fold(&*output, |rest, piece| Some(rest.split_once(&piece)?.1)).is_some()
}

#[test]
fn links_lead_somewhere() {
    for (file, page) in pages() {
        for link in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_there = link.contains("://") || file.with_file_name(link).exists();
            assert!(is_there, "{} links to {link}", file.display());
        }
    }
}

/// The man pages name every command, and the parser must take each example: with no IFD, it may
/// fail in any way but by its usage.
#[test]
fn every_help_has_an_example_that_parses() {
    let shop = Shop::empty();
    shop.ndd("man-pages man").ok();
    let pages = files_below(&shop.path("man"));
    assert!(pages.len() > 80, "{pages:?}");
    for page in pages {
        let page = fs::read_to_string(page).unwrap().replace("\\-", "-");
        let synopsis = page.split("SYNOPSIS\n\\fBndd").nth(1).unwrap();
        let help = shop.ndd(&format!("{} --help", synopsis.split('\\').next().unwrap())).ok();
        let (_, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{help}"));
        let commands = examples.lines().filter_map(|line| line.strip_prefix("  ndd "));
        for command in
            commands.filter(|command| !command.contains("  ") && !command.ends_with('\\'))
        {
            let words = shell_words::split(&command.replace(" /", " ./")).expect(command);
            let words = words.iter().take_while(|word| !word.starts_with(['<', '>', '|', '&']));
            let said = Shop::empty().ndd(&shell_words::join(words)).stderr;
            assert!(!said.contains("try '--help'"), "ndd {command}: {said}");
        }
    }
}
