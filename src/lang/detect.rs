//! Telling a file's language from its name and its content.

use super::{LANGUAGES, Language};

/// How much of a file's text is looked at.
const HEAD: usize = 16 << 10;

/// Files that can quote source without being it. `.txt` is not among them, since members are often
/// given it on their way off a mainframe. The lists here are model-labelled.
const OTHER_ENDINGS: &[&str] = &[
    "adoc", "asm", "bat", "bms", "cmd", "cpp", "cs", "csv", "diff", "go", "htm", "html", "java",
    "jcl", "js", "json", "log", "lst", "mac", "md", "patch", "php", "py", "rb", "rexx", "rs",
    "rst", "sh", "toml", "ts", "tsv", "xml", "yaml", "yml",
];

const JOB_VERBS: &[&str] = &["JOB", "EXEC", "DD", "PROC", "SET", "JCLLIB", "INCLUDE"];
/// The assembler's own operations, and the macros that define CICS maps and IMS databases.
const ASSEMBLER_VERBS: &[&str] =
    &["CSECT", "DSECT", "MACRO", "DS", "DC", "EQU", "DFHMSD", "DFHMDI", "DFHMDF", "DBD", "PCB"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    None,
    /// It has traces of the language, which prose or another language could have too.
    Possible,
    /// It has a declaration or statement that only this language has.
    Sure,
}

/// `None` is a file that is not source. A file with a language's ending is source even when nothing
/// in it can be read, so that its faults are reported.
pub fn detect(file_name: &str, text: &str) -> Option<&'static dyn Language> {
    if has_other_name(file_name) {
        return None;
    }
    by_content(file_name, text).or_else(|| by_ending(file_name).filter(|_| !is_other_kind(text)))
}

pub fn by_ending(file_name: &str) -> Option<&'static dyn Language> {
    let ending = ending(file_name);
    LANGUAGES.iter().copied().find(|language| language.conventions().endings.contains(&&*ending))
}

/// The language that is sure of the text. The ending decides between two that are.
pub fn by_content(file_name: &str, text: &str) -> Option<&'static dyn Language> {
    let head = head(text);
    if is_job(head) {
        return None;
    }
    let is_sure = |language: &&dyn Language| language.recognise(head) == Likeness::Sure;
    by_ending(file_name).filter(is_sure).or_else(|| LANGUAGES.iter().copied().find(is_sure))
}

/// Whether a file is plainly in none of the languages, whichever its directory is set to.
pub fn is_other(file_name: &str, text: &str) -> bool {
    has_other_name(file_name) || (is_other_kind(text) && by_content(file_name, text).is_none())
}

fn has_other_name(file_name: &str) -> bool {
    let is_readme =
        file_name.trim_start_matches(['$', '@', '#']).to_lowercase().starts_with("readme");
    OTHER_ENDINGS.contains(&&*ending(file_name)) || (is_readme && by_ending(file_name).is_none())
}

fn is_other_kind(text: &str) -> bool {
    let head = head(text);
    let is_markup =
        ["<?", "<%", "<!", "<html", "#!"].iter().any(|it| head.trim_start().starts_with(it));
    is_markup || is_job(head) || is_assembler(head)
}

fn ending(file_name: &str) -> String {
    file_name.rsplit_once('.').map_or("", |(_, ending)| ending).to_lowercase()
}

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(HEAD)]
}

/// The operation of a statement that has an optional name in column 1, as in JCL and assembler.
fn operation(line: &str) -> Option<&str> {
    line.split_once([' ', '\t'])?.1.split_whitespace().next()
}

/// A job often holds a program or a script among its data.
fn is_job(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("//*"));
    lines.next().is_some_and(|first| {
        first.starts_with("//") && operation(first).is_some_and(|verb| JOB_VERBS.contains(&verb))
    })
}

fn is_assembler(head: &str) -> bool {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.starts_with(['*', ';', '.']);
    // After a COBOL level number, DS or PCB is a name.
    let is_statement = |line: &str| {
        !line.starts_with(|first: char| first.is_ascii_digit())
            && operation(line).is_some_and(|verb| ASSEMBLER_VERBS.contains(&&*verb.to_uppercase()))
    };
    head.lines().filter(is_code).take(4).any(is_statement)
}
