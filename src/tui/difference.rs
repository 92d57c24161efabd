//! Two texts and their layouts, compared.

use super::context::Context;
use super::screen::{Role, Row};
use super::widgets::{Pager, Sheet, plain};
use crate::model::Result;
use crate::workspace::Workspace;
use crate::workspace::turnover::{
    Comparison, Compatibility, DifferenceLine, EntryChange, LineKind, Shape,
};

pub fn show(
    title: String,
    cx: &mut Context,
    compare: impl FnOnce(&Workspace) -> Result<Comparison> + Send + 'static,
) {
    cx.work(
        "Comparing",
        move |workspace, _| Ok(pager(title, &compare(workspace)?)),
        |cx, pager| cx.open(pager),
    );
}

pub fn pager(title: impl Into<String>, comparison: &Comparison) -> Pager {
    let class = comparison
        .layout
        .iter()
        .map(|it| Row::of(role(it.compatibility), format!("The change is {}.", it.compatibility)));
    Pager::new(title, class.chain(rows(comparison)).collect())
}

fn rows(comparison: &Comparison) -> impl Iterator<Item = Row> {
    let row = |DifferenceLine { kind, text }: &DifferenceLine| {
        let role = match kind {
            LineKind::Heading => Role::Info,
            LineKind::Same => Role::Text,
            LineKind::Removed => Role::Removed,
            LineKind::Added => Role::Added,
        };
        Row::of(role, kind.sign()).join(plain(role, text.trim_end()))
    };
    let same = comparison.lines.is_empty().then(|| Row::of(Role::Dim, "The texts are the same."));
    comparison.lines.iter().map(row).chain(same)
}

fn role(compatibility: Compatibility) -> Role {
    if compatibility == Compatibility::Compatible { Role::Good } else { Role::Warning }
}

pub fn class(comparison: &Comparison, sheet: &mut Sheet) {
    if let Some(class) = comparison.layout.as_ref().map(|layout| layout.compatibility) {
        sheet.hanging(Sheet::label("the change is"), Row::of(role(class), class.as_str()));
    }
}

pub fn text(comparison: &Comparison, sheet: &mut Sheet) {
    sheet.rows(rows(comparison));
}

pub fn layout(comparison: &Comparison, sheet: &mut Sheet) {
    if let Some(layout) = comparison.layout.as_ref().filter(|layout| !layout.changes.is_empty()) {
        sheet.heading("Layout");
        sheet.list(&layout.changes, |sheet, change| sheet.row(entry_row(change)));
    }
}

/// An entry's name, and only what differs.
pub fn entry_row(EntryChange { name, old, new, compatibility, .. }: &EntryChange) -> Row {
    let facts = |Shape { offset, size, occurs, representation }: &Shape| {
        let figure =
            |figure: &Option<u64>| figure.map_or("unknown".to_owned(), |it| it.to_string());
        [
            ("", representation.to_string()),
            ("size ", figure(size)),
            ("offset ", figure(offset)),
            ("occurs ", occurs.to_string()),
        ]
    };
    let said = match (old, new) {
        (Some(old), Some(new)) => {
            let changed = facts(old).into_iter().zip(facts(new)).filter(|(old, new)| old != new);
            Vec::from_iter(changed.map(|((what, old), (_, new))| format!("{what}{old} -> {new}")))
                .join(", ")
        }
        (None, _) => "is new".to_owned(),
        (_, None) => "goes".to_owned(),
    };
    Row::of(Role::Text, format!("{name} ")).padded(26).and(role(*compatibility), said)
}
