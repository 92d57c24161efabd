//! What remarks say of lists and their variables.

use rustc_hash::FxHashMap;

use super::element::has_format;
use super::statement::{Line, lines, operands, split_label};
use super::words::leading_name;
use crate::model::{EntryKind, Layout};

/// A remark describes the one variable on its line. Of those above a list, `NAME$: text` describes
/// that variable, and the others the list.
pub fn descriptions(text: &str, layout: &Layout) -> Vec<(usize, String)> {
    let lines: Vec<Line> = lines(text).collect();
    let (mut found, mut named) = (Vec::new(), FxHashMap::default());
    for (index, entry) in layout.entries.iter().enumerate() {
        let at = entry.line as usize - 1;
        if entry.kind == EntryKind::Group {
            named.clear();
            let mut about_list = Vec::new();
            for remark in remarks_above(lines.get(..at).unwrap_or_default()) {
                match split_label(remark) {
                    (Some(name), said) => drop(named.insert(name.to_uppercase(), said)),
                    _ => about_list.push(remark),
                }
            }
            found.push((index, about_list.join(" ")));
        } else if entry.is_item {
            let shares_line = |other: usize| {
                let other = layout.entries.get(other).filter(|it| it.kind != EntryKind::Group);
                other.is_some_and(|other| other.line == entry.line)
            };
            let beside = lines.get(at).and_then(|line| line.comment).filter(|it| is_prose(it));
            let beside = beside.filter(|_| !shares_line(index - 1) && !shares_line(index + 1));
            let above = named.get(&entry.name.as_str().to_uppercase()).copied();
            found.extend(beside.or(above).map(|said| (index, said.to_owned())));
        }
    }
    found.retain(|(_, said)| !said.is_empty());
    found
}

fn remarks_above<'a>(lines: &[Line<'a>]) -> impl Iterator<Item = &'a str> {
    let is_heading = |line: &&Line| {
        let code = split_label(line.code).1;
        !line.is_blank() && (code.is_empty() || operands(code, "DIM").is_some())
    };
    let start = lines.len() - lines.iter().rev().take_while(is_heading).count();
    lines[start..].iter().filter_map(|line| line.comment).filter(|remark| is_prose(remark))
}

/// Neither a rule nor code that was commented out.
fn is_prose(remark: &str) -> bool {
    leading_name(remark).is_some()
        && !has_format(remark)
        && operands(split_label(remark).1, "IOLIST").is_none()
}
