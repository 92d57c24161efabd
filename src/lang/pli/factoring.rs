//! Taking one name out of a factored list, with every name keeping its place in storage.

use super::clause::Declared;
use super::keywords::Keyword;
use super::lexer::{is_in_name, spell, tokens};
use super::margins::Code;
use super::rewrite::token_spans;
use super::splice::Splice;

/// `2 (A, B, C, D) T` becomes `2 A T, 2 B T, 2 (C, D) T` for B. Comments stay where they are.
pub fn take_out(declared: &Declared, text: &str, file: &Code) -> Vec<Splice> {
    let code = file.text.as_str();
    let Some((list, position)) = &declared.list else { return Vec::new() };
    let spelled = |span| spell(&tokens(code.get(span).unwrap_or_default()).collect::<Vec<_>>());
    let bounds = list.attributes.first().filter(|first| first.keyword == Keyword::Dimension);
    let tail = spelled(list.tail.clone());
    let own_tail = spelled(bounds.map_or(list.tail.start, |it| it.span.end)..list.tail.end);
    let start = list.level.as_ref().map_or(list.open, |level| level.span.start);
    let level = list.level.as_ref().map_or(String::new(), |level| format!("{} ", level.text));
    let next_line = format!(",\n{}{level}", indentation(file, text, start));
    // What ends one part goes at a comma, and what starts the next goes before its first token.
    let parting = |comma: usize, end: String, start: &str| {
        let rest = &code[comma + 1..];
        match tokens(rest).next().filter(|next| next.place.line > 1) {
            Some(next) => {
                let next = comma + 1 + next.span.start;
                vec![(comma..comma + 1, end + ","), (next..next, format!("{level}{start}"))]
            }
            None => vec![(
                comma..code.len() - rest.trim_start_matches(' ').len(),
                end + &next_line + start,
            )],
        }
    };
    let without = |at: usize, joins_words: bool| (at..at + 1, " ".repeat(joins_words.into()));
    let open = without(list.open, code[..list.open].ends_with(is_in_name));
    let close = without(
        list.close,
        code[bounds.map_or(list.close + 1, |it| it.span.end)..].starts_with(is_in_name),
    );
    // One name needs no parentheses, unless bounds follow them.
    let is_alone = |count: usize| count == 1 && bounds.is_none();
    let mut splices = Vec::new();
    match position.checked_sub(1).map(|before| list.commas[before]) {
        None => splices.push(open),
        Some(at) if is_alone(*position) => {
            splices.push(open);
            splices.extend(parting(at, format!(" {tail}"), ""));
        }
        Some(at) => splices.extend(parting(at, format!(") {tail}"), "")),
    }
    match list.commas.get(*position) {
        None => {
            splices.push(close);
            let moved = bounds.into_iter().flat_map(|bounds| token_spans(code, &bounds.span));
            splices.extend(moved.map(|span| (span, String::new())));
        }
        Some(at) if is_alone(list.commas.len() - position) => {
            splices.push(close);
            splices.extend(parting(*at, format!(" {own_tail}"), ""));
        }
        Some(at) => splices.extend(parting(*at, format!(" {own_tail}"), "(")),
    }
    let end = declared.name.span.end;
    splices.extend(bounds.map(|bounds| (end..end, spelled(bounds.span.clone()).into())));
    splices
}

/// Blanks that reach from the left margin to the column of `at`.
pub fn indentation(code: &Code, text: &str, at: usize) -> String {
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
    let before = code.ruler.areas(line).code;
    before.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect()
}
