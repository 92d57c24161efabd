//! What the hot key finds on a line, and finishing a line that it finds unfinished.

use super::keywords::{is_keyword, is_modifier, is_primitive};
use super::lexer::{Kind, Lexer, Token};
use super::margins::Code;
use super::rewrite::{check_name, layout_with};
use super::system::named_type;
use super::template::Rendered;
use crate::lang::{Change, Input, LineContent};
use crate::model::{Error, Layout, Result};
use crate::text::Edit;

const INDENT: &str = "    ";

pub fn line_content(input: &Input, layout: &Layout, line: u32) -> LineContent {
    if let Some((index, _)) =
        layout.items().find(|(_, it)| (it.line..=it.last_line).contains(&line))
    {
        return LineContent::Item(index);
    }
    // Only the reader knows whether the line is in an enum, a function or a branch not taken.
    let trial = Change { name: Some("ndd_trial"), declaration: Some("int x;") };
    let typed =
        complete(input, layout, line, trial).ok().and_then(|_| typed(&Code::of(input).text, line));
    let Some(typed) = typed else { return LineContent::Other };
    let words =
        typed.iter().take_while(|token| !token.is_any(&["[", ":"])).filter(|it| it.is_word());
    match words.last().filter(|word| !is_keyword(&word.text) && named_type(&word.text).is_none()) {
        Some(name) => LineContent::Partial(name.text.clone()),
        None => LineContent::Blank,
    }
}

/// The tokens of a line that holds no more than the start of a declaration.
fn typed(code: &str, line: u32) -> Option<Vec<Token>> {
    let (mut typed, mut has_comment) = (Vec::new(), false);
    for token in Lexer::new(code, 0).take_while(|token| token.place.line <= line) {
        let reaches = token.place.line + token.text.matches('\n').count() as u32 >= line;
        if token.kind == Kind::Comment {
            has_comment |= reaches;
        } else if reaches {
            typed.push(token);
        }
    }
    let is_in_head = |token: &Token| {
        let word = token.text.as_str();
        let is_allowed = is_primitive(word) || (is_modifier(word) && word != "typedef");
        token.is("*") || (token.is_word() && (is_allowed || !is_keyword(word)))
    };
    let head = typed.iter().take_while(|token| !token.is_any(&["[", ":"]));
    let ends_early = typed.iter().rev().skip(1).any(|token| token.is_any(&[";", "{", "}"]));
    let is_start = head.clone().all(|token| is_in_head(token) || token.is(";")) && !ends_early;
    (is_start && !(has_comment && typed.is_empty())).then_some(typed)
}

pub fn complete(input: &Input, layout: &Layout, line: u32, change: Change) -> Result<String> {
    let (Some(name), Some(declaration)) = (change.name, change.declaration) else {
        return Err(Error::invalid("a new declaration needs both a name and a representation"));
    };
    let no_room = || {
        Error::refused(format!("no declaration can go on line {line}"))
            .hint("put the cursor on an empty line in a struct, or between declarations")
    };
    let (code, rendered) = (Code::of(input), Rendered::read(declaration)?);
    let typed = typed(&code.text, line).filter(|_| line > 0).ok_or_else(no_room)?;
    let kept = typed.iter().take_while(|token| is_modifier(&token.text));
    let mut new: String = kept.map(|token| format!("{} ", token.text)).collect();
    new += &format!("{} {};", rendered.base, rendered.declarator(check_name(name)?, ""));
    let text = code.restore(match typed.first().zip(typed.last()) {
        Some((first, last)) => {
            [&code.text[..first.place.span().start], &new, &code.text[last.place.span().end..]]
                .concat()
        }
        None => Edit::replace_line(line, indent(&code.text, layout, line) + &new).apply(&code.text),
    })?;
    let after = layout_with(input, &text);
    let is_declared = after.items().any(|(_, item)| item.name == name && item.line == line);
    let is_sound = is_declared && after.problems.len() <= layout.problems.len();
    if is_sound { Ok(text) } else { Err(no_room()) }
}

/// An empty line takes the indentation of the members around it.
fn indent(code: &str, layout: &Layout, line: u32) -> String {
    let of = |line: u32| {
        let text = code.lines().nth(line.saturating_sub(1) as usize).unwrap_or_default();
        &text[..text.len() - text.trim_start().len()]
    };
    let own = || layout.entries.iter().enumerate().filter(|(_, entry)| entry.member.is_none());
    let around =
        own().rfind(|(_, it)| it.data_type.is_none() && it.line < line && line <= it.last_line);
    let Some((index, group)) = around.filter(|_| of(line).is_empty()) else {
        return of(line).into();
    };
    let sibling = own().find(|(_, it)| it.parent == Some(index as u32) && it.line > group.line);
    sibling.map_or_else(|| of(group.line).to_owned() + INDENT, |(_, it)| of(it.line).into())
}
