//! The bytes that turn one frame into the next.
//!
//! crossterm writes even the sixteen basic colours as 256-colour codes, which a 16-colour terminal
//! does not know, and resets its styles after every frame. So the codes are written here.

use std::env;
use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

use super::width;

const ATTRIBUTES: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

#[derive(Default, PartialEq)]
pub struct Frame {
    pub buffer: Buffer,
    pub cursor: Option<Position>,
}

/// Only a locale that is set and is not UTF-8 means ASCII; ssh and containers often set none.
pub fn is_ascii_locale() -> bool {
    let set = |variable| env::var(variable).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
    locale.is_some_and(|locale| !locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// Nothing, when the frames are the same.
pub fn paint(old: &Frame, new: &Frame, is_ascii: bool) -> String {
    let mut out = String::new();
    if old == new {
        return out;
    }
    out += "\x1b[?25l";
    let blank;
    let before = if old.buffer.area == new.buffer.area {
        &old.buffer
    } else {
        out += "\x1b[0m\x1b[2J";
        blank = Buffer::empty(new.buffer.area);
        &blank
    };
    let (mut at, mut pen) = (None, None);
    for (x, y, cell) in before.diff(&new.buffer) {
        if at != Some((x, y)) {
            go_to(&mut out, Position { x, y });
        }
        if pen.replace(cell.style()) != Some(cell.style()) {
            set_style(&mut out, cell);
        }
        let (symbol, cells) = (cell.symbol(), width(cell.symbol()));
        match is_ascii && !symbol.is_ascii() {
            true => out += &ascii_for(symbol).repeat(cells),
            false => out += symbol,
        }
        // A terminal may disagree about the width of a user's character, so its place is said anew.
        at = (symbol.is_ascii() || ascii_for(symbol) != "?").then_some((x + 1, y));
    }
    if let Some(cursor) = new.cursor {
        go_to(&mut out, cursor);
        out += "\x1b[?25h";
    }
    out
}

fn go_to(out: &mut String, Position { x, y }: Position) {
    let _ = write!(out, "\x1b[{};{}H", y + 1, x + 1);
}

fn set_style(out: &mut String, cell: &Cell) {
    *out += "\x1b[0";
    for (_, code) in ATTRIBUTES.iter().filter(|(modifier, _)| cell.modifier.contains(*modifier)) {
        let _ = write!(out, ";{code}");
    }
    for (colour, base) in [(cell.fg, 30), (cell.bg, 40)] {
        let _ = match colour {
            Color::Indexed(index @ ..8) => write!(out, ";{}", base + index),
            Color::Indexed(index @ ..16) => write!(out, ";{}", base + 52 + index),
            Color::Indexed(index) => write!(out, ";{};5;{index}", base + 8),
            Color::Rgb(red, green, blue) => write!(out, ";{};2;{red};{green};{blue}", base + 8),
            _ => Ok(()),
        };
    }
    out.push('m');
}

fn ascii_for(symbol: &str) -> &'static str {
    match symbol {
        "─" => "-",
        "│" => "|",
        "┌" | "┐" | "└" | "┘" => "+",
        "■" | "█" => "#",
        "▄" => "_",
        "·" => ".",
        "…" => "~",
        _ => "?",
    }
}
