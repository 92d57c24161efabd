//! Keys that change the text.

use std::ops::Range;

use super::buffer::Grouping;
use super::{Editor, Spot, margin};
use crate::model::{Error, Result};
use crate::tui::context::Context;
use crate::tui::keys::Action;
use crate::tui::screen::has_indicator;

/// Tab stops are this far apart from the left margin on, which puts area B on one.
const INDENT: usize = 4;

type Change = fn(&mut Editor, &mut Context) -> Result<()>;

impl Editor {
    /// `false` for an action that is not about typing.
    pub(super) fn type_key(&mut self, action: Action, cx: &mut Context) -> bool {
        let change: Change = match action {
            Action::Overwrite => {
                self.overwrites ^= true;
                return true;
            }
            Action::Copy => {
                cx.clipboard = self.selected_text();
                cx.say("Copied.");
                self.mark = None;
                return true;
            }
            Action::DeleteLeft => |editor, _| editor.delete(Action::Left),
            Action::DeleteRight => |editor, _| editor.delete(Action::Right),
            Action::DeleteWordLeft => |editor, _| editor.delete(Action::WordLeft),
            Action::DeleteWordRight => |editor, _| editor.delete(Action::WordRight),
            Action::DeleteToStart => |editor, _| editor.delete(Action::LineStart),
            Action::DeleteToEnd => Self::cut_to_end,
            Action::Cut => Self::cut_selection,
            Action::Paste => |editor, cx| editor.type_text(&cx.clipboard.clone(), cx),
            Action::Accept => |editor, _| editor.break_line(),
            Action::Indent => |editor, _| editor.indent(),
            Action::RepeatLine => |editor, _| editor.repeat_line(),
            Action::Comment => |editor, _| editor.toggle_comment(),
            Action::Undo => |editor, _| stepped(editor.buffer.undo(), "undo"),
            Action::Redo => |editor, _| stepped(editor.buffer.redo(), "redo"),
            _ => return false,
        };
        self.edit(cx, change);
        true
    }

    pub(super) fn type_text(&mut self, text: &str, cx: &mut Context) -> Result<()> {
        self.check_encodable(text)?;
        let (cursor, is_letter) = (self.buffer.cursor, text.chars().nth(1).is_none());
        let overwritten = self.spot_after(Action::Right).filter(|next| next.row == cursor.row);
        let end = overwritten.filter(|_| self.overwrites && is_letter).unwrap_or(cursor);
        let in_word = |character: char| !character.is_whitespace();
        let starts_word =
            text.starts_with(in_word) && !self.buffer.current()[..cursor.at].ends_with(in_word);
        let grouping = match (is_letter, starts_word) {
            (false, _) => Grouping::Alone,
            (true, true) => Grouping::NewWord,
            (true, false) => Grouping::Typing,
        };
        self.splice(self.selection().unwrap_or(cursor..end), text, grouping)?;
        let is_lost = !self.ruler.areas(self.buffer.current()).right.trim().is_empty();
        if let Some(margin) = self
            .ruler
            .margins
            .columns
            .right
            .filter(|_| is_lost && self.spilled == Some(self.buffer.cursor.row))
        {
            cx.warn(format!(
                "The line runs past column {margin}, where the compiler stops reading."
            ));
        }
        Ok(())
    }

    pub(super) fn check_encodable(&self, text: &str) -> Result<()> {
        self.opened.source.check_holds(text)
    }

    /// A line up to the right margin, and its sequence columns.
    pub(super) fn cut(&self, row: usize) -> (&str, &str) {
        let line = self.buffer.line(row);
        if self.spilled == Some(row) { (line, "") } else { margin::cut(&self.ruler, line) }
    }

    /// Replaces a stretch of text and leaves the cursor after it.
    pub(super) fn splice(
        &mut self,
        range: Range<Spot>,
        text: &str,
        grouping: Grouping,
    ) -> Result<()> {
        let Range { start, end } = range;
        let (first, last) = (self.buffer.line(start.row), self.buffer.line(end.row));
        let breaks = text.matches('\n').count();
        let is_in_line = start.row == end.row && breaks == 0;
        let has_tail = !self.cut(start.row).1.trim().is_empty();
        let new = match is_in_line && self.spilled != Some(start.row) {
            true => margin::splice(&self.ruler, first, start.at..end.at, text)?,
            false => [&first[..start.at], text, &last[end.at..]].concat(),
        };
        let spills = is_in_line && !has_tail && !self.ruler.areas(&new).right.trim().is_empty();
        self.spilled = spills.then_some(start.row);
        let at = text.rfind('\n').map_or(start.at + text.len(), |index| text.len() - index - 1);
        let cursor = Spot { row: start.row + breaks, at };
        self.buffer.replace(start.row..end.row + 1, &new, cursor, grouping);
        Ok(())
    }

    fn delete(&mut self, motion: Action) -> Result<()> {
        if let Some(selection) = self.selection() {
            return self.splice(selection, "", Grouping::Alone);
        }
        let cursor = self.buffer.cursor;
        let other = self.spot_after(motion).unwrap_or(cursor);
        let (start, end) = (cursor.min(other), cursor.max(other));
        if start.row < end.row && !self.cut(start.row).1.is_empty() {
            return self.join_cards(start.row);
        }
        let crossed = self.buffer.text(start..end);
        if crossed.trim().is_empty() || crossed.chars().nth(1).is_some() {
            self.buffer.end_group();
        }
        if start == end { Ok(()) } else { self.splice(start..end, "", Grouping::Deleting) }
    }

    /// Brings the next line's code up, in front of this line's sequence columns.
    fn join_cards(&mut self, row: usize) -> Result<()> {
        let ((body, tail), (next, _)) = (self.cut(row), self.cut(row + 1));
        let (body, code) =
            (body.trim_end(), next[self.start_of_code(row + 1).min(next.len())..].trim_end());
        let joined = margin::rejoin(&self.ruler, &format!("{body} {code}"), tail)?;
        self.buffer.replace(row..row + 2, &joined, Spot { row, at: body.len() }, Grouping::Alone);
        Ok(())
    }

    /// The new line is indented like this one, and the sequence columns stay behind.
    fn break_line(&mut self) -> Result<()> {
        let Spot { row, at } = self.buffer.cursor;
        if at == 0 || self.selection().is_some() {
            let here = self.buffer.cursor..self.buffer.cursor;
            return self.splice(self.selection().unwrap_or(here), "\n", Grouping::Alone);
        }
        let (line, (body, tail)) = (self.buffer.line(row), self.cut(row));
        let (before, after) = body.split_at(at.min(body.len()));
        let blank = |character| if character == '\t' { '\t' } else { ' ' };
        let indent: String = match self.code_above_comment(row).filter(|_| after.trim().is_empty())
        {
            Some(code) => &self.buffer.line(code)[..self.start_of_code(code)],
            None => &line[..self.start_of_code(row).min(before.len())],
        }
        .chars()
        .map(blank)
        .collect();
        let after = if tail.is_empty() { after } else { after.trim_end() };
        let text = format!("{}\n{indent}{after}", margin::rejoin(&self.ruler, before, tail)?);
        self.spilled = None;
        self.buffer.replace(
            row..row + 1,
            &text,
            Spot { row: row + 1, at: indent.len() },
            Grouping::Alone,
        );
        Ok(())
    }

    fn indent(&mut self) -> Result<()> {
        let (cursor, line) = (self.buffer.cursor, self.buffer.current());
        let used = self.ruler.width(&line[..cursor.at]);
        let has_indicator = has_indicator(self.opened.language.conventions(), &self.ruler);
        let first = usize::from(self.ruler.margins.columns.left) - usize::from(!has_indicator);
        let stop = used.checked_sub(first).map_or(first, |past| used + INDENT - past % INDENT);
        let blanks = if line.contains('\t') { "\t".to_owned() } else { " ".repeat(stop - used) };
        self.splice(cursor..cursor, &blanks, Grouping::Typing)
    }

    fn repeat_line(&mut self) -> Result<()> {
        let (Spot { row, at }, line) = (self.buffer.cursor, self.buffer.current().to_owned());
        self.buffer.replace(row + 1..row + 1, &line, Spot { row: row + 1, at }, Grouping::Alone);
        Ok(())
    }

    pub(super) fn selection_or_line(&self) -> Range<Spot> {
        let row = self.buffer.cursor.row;
        let next = if row < self.buffer.last_row() {
            Spot { row: row + 1, at: 0 }
        } else {
            Spot { row, at: usize::MAX }
        };
        self.selection().unwrap_or(Spot { row, at: 0 }..self.buffer.clamp(next))
    }

    fn selected_text(&self) -> String {
        self.buffer.text(self.selection_or_line())
    }

    fn cut_selection(&mut self, cx: &mut Context) -> Result<()> {
        cx.clipboard = self.selected_text();
        self.splice(self.selection_or_line(), "", Grouping::Alone)
    }

    /// Cuts in a row add up, as in Emacs.
    fn cut_to_end(&mut self, cx: &mut Context) -> Result<()> {
        let cursor = self.buffer.cursor;
        let code = self.end_of_code(cursor.row);
        let end = match cursor.at {
            at if at == self.buffer.current().len() => {
                self.spot_after(Action::Right).unwrap_or(cursor)
            }
            at if at > 0 && at < code => Spot { at: code, ..cursor },
            _ => Spot { at: self.buffer.current().len(), ..cursor },
        };
        if self.last_cut != Some((self.buffer.state(), cursor)) {
            cx.clipboard.clear();
        }
        cx.clipboard += &self.buffer.text(cursor..end);
        self.splice(cursor..end, "", Grouping::Alone)?;
        self.last_cut = Some((self.buffer.state(), cursor));
        Ok(())
    }
}

fn stepped(has_stepped: bool, what: &str) -> Result<()> {
    has_stepped.then_some(()).ok_or_else(|| Error::refused(format!("there is nothing to {what}")))
}
