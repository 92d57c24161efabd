//! The `:` line.

use super::{Browser, program};
use crate::model::{Error, IfdPath, Progress, Result};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::widgets::{Pager, Prompt, Said};
use crate::workspace::Workspace;
use crate::workspace::session::Step;

const OWN_COMMANDS: [&str; 3] = ["cd", "edit", "quit"];
/// It stands for the marked files, or the selected one.
const TARGETS: &str = "%s";

pub fn ask(cx: &mut Context) {
    let history =
        |workspace: &Workspace, _: &_| Ok(workspace.recent().unwrap_or_default().commands);
    cx.wait("Reading the history", history, |_: &mut Browser, cx, history| {
        let prompt = Prompt::new(":", "", |browser: &mut Browser, cx, said, line| match said {
            Said::Accepted => browser.run(line, cx).unwrap_or_else(|failure| cx.abandon(&failure)),
            Said::Other(Action::Complete) => browser.complete(line.to_owned(), cx),
            _ => {}
        });
        let key = cx.keymap.label(&[Scope::Prompt], Action::Complete);
        let advice =
            format!("cd, edit or any ndd command. {key} completes; {TARGETS} is the marked files.");
        cx.open(prompt.history(history).advice(advice));
    });
}

impl Browser {
    fn run(&mut self, line: &str, cx: &mut Context) -> Result<()> {
        let words = shell_words::split(line).map_err(Error::invalid)?;
        let words = Vec::from_iter(words.iter().map(String::as_str));
        let words = words.strip_prefix(&["ndd"]).unwrap_or(&words);
        if !words.is_empty() {
            cx.remember(Step::Command(line.to_owned()));
        }
        match *words {
            [] => {}
            ["q" | "quit"] => cx.perform(Action::Quit),
            ["cd"] => self.enter(IfdPath::default(), None, cx),
            ["cd", path] => self.go_to_typed(path.to_owned(), true, cx),
            ["e" | "edit", path] => self.go_to_typed(path.to_owned(), false, cx),
            ["cd" | "e" | "edit", ..] => {
                return Err(Error::invalid(format!("{} takes one path", words[0])));
            }
            _ => self.run_program(words.iter().map(|word| word.to_string()).collect(), cx),
        }
        Ok(())
    }

    fn run_program(&mut self, words: Vec<String>, cx: &mut Context) {
        let (here, targets, title) =
            (self.listing.directory.clone(), self.targets(), shell_words::join(&words));
        let uses_marks = words.iter().any(|word| word == TARGETS);
        let label = format!("ndd {}", words[0]);
        let work = move |workspace: &Workspace, progress: &Progress| {
            let paths =
                targets.iter().map(|place| Ok(workspace.on_disk(place)?.display().to_string()));
            let paths: Vec<String> = paths.collect::<Result<_>>()?;
            let expand = |word: String| if word == TARGETS { paths.clone() } else { vec![word] };
            let arguments = Vec::from_iter(words.into_iter().flat_map(expand));
            let output = program::run(workspace, &here, &arguments, progress)?;
            let is_long = output.text.lines().nth(1).is_some();
            Ok((is_long.then(|| Pager::of_text(title, &output.text)), output))
        };
        cx.wait(&label, work, move |browser: &mut Self, cx, (pager, output)| {
            cx.announce_change();
            if uses_marks && output.is_success {
                browser.marked.clear();
            }
            match (pager, output.text.trim()) {
                (Some(pager), _) => cx.open(pager),
                (None, "") if output.is_success => cx.say("Done."),
                (None, "") => cx.warn("The answer is no."),
                (None, line) if output.is_success => cx.say(line),
                (None, line) => cx.warn(line),
            }
        });
    }

    fn complete(&mut self, line: String, cx: &mut Context) {
        let (here, grammar) = (self.listing.directory.clone(), self.grammar);
        let work = move |workspace: &Workspace, _: &_| complete(workspace, &here, &line, grammar());
        cx.wait("Completing", work, |_: &mut Self, cx, (line, ways): (String, Vec<String>)| {
            cx.tell(move |prompt: &mut Prompt, _| prompt.suggest(&line, &ways));
        });
    }
}

/// The line with its last word completed as far as is certain, and the ways on from there.
fn complete(
    workspace: &Workspace,
    here: &IfdPath,
    line: &str,
    grammar: clap::Command,
) -> Result<(String, Vec<String>)> {
    let (start, word) = line.split_at(line.rfind(' ').map_or(0, |space| space + 1));
    let mut ways = match start.split_whitespace().next() {
        Some("cd" | "e" | "edit") => Vec::new(),
        _ => program::words_after(grammar, start.split_whitespace()),
    };
    ways.retain(|way| way.starts_with('-') == word.starts_with('-'));
    let (directory, _) = word.split_at(word.rfind('/').map_or(0, |slash| slash + 1));
    if start.trim().is_empty() {
        ways.extend(OWN_COMMANDS.map(str::to_owned));
    } else if ways.is_empty() {
        let entries = workspace.list(&workspace.place_from(here, directory)?).unwrap_or_default();
        let slash = |is_directory| if is_directory { "/" } else { "" };
        ways.extend(
            entries
                .iter()
                .map(|it| format!("{directory}{}{}", it.path.name(), slash(it.is_directory))),
        );
    }
    ways.retain(|way| way.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)));
    ways.sort();
    let Some((first, last)) = ways.first().zip(ways.last()) else {
        return Ok((line.to_owned(), ways));
    };
    if ways.len() == 1 {
        let space = if first.ends_with('/') { "" } else { " " };
        return Ok((format!("{start}{}{space}", shell_words::quote(first)), Vec::new()));
    }
    let shared: String = first
        .chars()
        .zip(last.chars())
        .take_while(|(a, b)| a == b && *a != ' ')
        .map(|(a, _)| a)
        .collect();
    let line = format!("{start}{}", if shared.len() < word.len() { word } else { &shared });
    Ok((
        line,
        ways.iter().take(200).map(|way| way[directory.len().min(way.len())..].to_owned()).collect(),
    ))
}
