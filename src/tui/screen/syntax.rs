//! Source text in colour, for any language, by its lexicon.

use super::{Role, Row, glyph};
use crate::lang::Conventions;
use crate::text::{Ruler, stand_in};

/// How far above the screen the start of a block comment is looked for.
const COMMENT_REACH: usize = 200;

/// Colours lines one after another.
pub struct Highlighter {
    conventions: Option<&'static Conventions>,
    ruler: Ruler,
    in_comment: bool,
}

impl Highlighter {
    pub fn new(conventions: Option<&'static Conventions>, ruler: Ruler) -> Self {
        Self { conventions, ruler, in_comment: false }
    }

    /// Takes up after the lines above, given nearest first.
    pub fn after<'a>(mut self, above: impl Iterator<Item = &'a str>) -> Self {
        if let Some((open, close)) = self.conventions.and_then(|it| it.lexicon.block_comment) {
            let mut marked = above.take(COMMENT_REACH);
            if let Some(line) = marked.find(|line| line.contains(open) || line.contains(close)) {
                self.in_comment = !line.contains(open);
                self.row(line, 0);
            }
        }
        self
    }

    /// The first `cells` cells of a line, with tabs as spaces.
    pub fn row(&mut self, line: &str, cells: usize) -> Row {
        let areas = self.ruler.areas(line);
        let mut pieces = vec![(Role::Margin, areas.left)];
        self.split(areas.code, &mut pieces);
        pieces.push((Role::Margin, areas.right));
        let (mut row, mut used) = (Row::default(), 0);
        for (role, text) in pieces {
            for character in text.chars() {
                if used > cells {
                    return row;
                }
                let next = advance(&self.ruler, used, character);
                match character {
                    '\t' => (used..next).for_each(|_| row.push(role, ' ')),
                    _ if stand_in(character).is_some() => row.push(Role::Control, character),
                    _ => row.push(role, character),
                }
                used = next;
            }
        }
        row
    }

    fn split<'a>(&mut self, mut code: &'a str, pieces: &mut Vec<(Role, &'a str)>) {
        let Some(conventions) = self.conventions else { return pieces.push((Role::Text, code)) };
        if has_indicator(conventions, &self.ruler) && code.starts_with(['*', '/']) {
            return pieces.push((Role::Comment, code));
        }
        while !code.is_empty() {
            let (role, length) = self.token(code, conventions);
            pieces.push((role, &code[..length]));
            code = &code[length..];
        }
    }

    fn token(&mut self, code: &str, conventions: &Conventions) -> (Role, usize) {
        let lexicon = &conventions.lexicon;
        if let Some((open, close)) = lexicon.block_comment
            && (self.in_comment || code.starts_with(open))
        {
            let from = if self.in_comment { 0 } else { open.len() };
            let end = code[from..].find(close).map(|at| from + at + close.len());
            self.in_comment = end.is_none();
            return (Role::Comment, end.unwrap_or(code.len()));
        }
        let starts =
            |mark: &&str| code.get(..mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark));
        let first = code.chars().next().unwrap_or(' ');
        let in_word =
            |it: char| it.is_alphanumeric() || it == '_' || it == conventions.names.separator;
        let word = &code[..code.find(|it| !in_word(it)).unwrap_or(code.len())];
        let is_whole = |mark: &&str| !mark.chars().all(in_word) || mark.len() == word.len();
        if lexicon.line_comments.iter().any(|mark| starts(mark) && is_whole(mark)) {
            (Role::Comment, code.len())
        } else if lexicon.quotes.contains(&first) {
            let width = first.len_utf8();
            (Role::Literal, code[width..].find(first).map_or(code.len(), |at| at + 2 * width))
        } else if word.is_empty() {
            (Role::Text, first.len_utf8())
        } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
            (Role::Number, word.len())
        } else {
            (if (lexicon.is_keyword)(word) { Role::Keyword } else { Role::Text }, word.len())
        }
    }
}

/// Whether the first column of code is fixed-format COBOL's indicator.
pub fn has_indicator(conventions: &Conventions, ruler: &Ruler) -> bool {
    conventions.lexicon.has_indicator_column && ruler.margins.columns.left > 1
}

/// The cells used once `character` follows `used` cells.
pub fn advance(ruler: &Ruler, used: usize, character: char) -> usize {
    if character == '\t' { ruler.advance(used, character) } else { used + glyph(character).1 }
}

/// The cells that the start of a line takes.
pub fn cells(ruler: &Ruler, start: &str) -> usize {
    start.chars().fold(0, |used, character| advance(ruler, used, character))
}
