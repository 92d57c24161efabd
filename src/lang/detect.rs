//! Telling a file's language from its name and its content.

use super::{LANGUAGES, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    None,
    /// It has traces of the language, which prose or another language could have too.
    Possible,
    /// It has a declaration or statement that only this language has.
    Sure,
}

/// `None` is a file that is not source.
pub fn detect(file_name: &str, text: &str) -> Option<&'static dyn Language> {
    let ending = file_name.rsplit_once('.').map_or("", |(_, ending)| ending).to_lowercase();
    let head = &text[..text.floor_char_boundary(16 << 10)];
    let all = || LANGUAGES.iter().copied();
    let by_ending = all().find(|language| language.conventions().endings.contains(&&*ending));
    let is_sure = |language: &&dyn Language| language.recognise(head) == Likeness::Sure;
    by_ending.filter(is_sure).or_else(|| all().find(is_sure)).or(by_ending)
}
