//! What the browser shows, made off the drawing thread.

use std::cmp::Reverse;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::model::{DirectoryClass, IfdPath, Margins, Result, keyword_enum};
use crate::text::Ruler;
use crate::tui::screen::{Highlighter, Role, Row};
use crate::tui::widgets::Pattern;
use crate::workspace::Workspace;
use crate::workspace::browse::Listed;
use crate::workspace::session::Compliance;

/// More than any screen shows.
const PREVIEW: (usize, usize) = (200, 200);

keyword_enum! {
    #[derive(Default)]
    pub enum Order as "an order" {
        #[default]
        Name = "name",
        Compliance = "compliance",
        Time = "time",
        Size = "size",
    }
}

#[derive(Default)]
pub struct Listing {
    pub directory: IfdPath,
    pub is_production: bool,
    pub entries: Vec<Listed>,
    /// The directories beside this one, and which of them it is.
    pub siblings: Vec<Listed>,
    pub among_siblings: usize,
    /// Finding it reads the disk.
    pub zone: Option<TimeZone>,
}

impl Listing {
    /// Of a directory that is gone, the nearest above it that is not.
    pub fn nearest(workspace: &Workspace, directory: &IfdPath) -> Result<Self> {
        let above = || directory.ancestors().find_map(|above| Self::of(workspace, above).ok());
        Self::of(workspace, directory.clone()).or_else(|failure| above().ok_or(failure))
    }

    pub fn of(workspace: &Workspace, directory: IfdPath) -> Result<Self> {
        let siblings = directory
            .parent()
            .and_then(|parent| workspace.list_first(&parent, 0).ok())
            .unwrap_or_default();
        let among_siblings = siblings.iter().position(|it| it.path == directory);
        Ok(Self {
            entries: workspace.list(&directory)?,
            is_production: among_siblings.and_then(|index| siblings[index].class)
                == Some(DirectoryClass::Production),
            among_siblings: among_siblings.unwrap_or(0),
            siblings,
            directory,
            zone: Some(TimeZone::system()),
        })
    }

    /// A time as `ls` gives it, in few letters: the hour today, the day this year, else the year.
    pub fn time(&self, at: Option<Timestamp>, is_full: bool) -> String {
        let Some((at, zone)) = at.zip(self.zone.as_ref()) else { return String::new() };
        let (then, now) = (zone.to_datetime(at), zone.to_datetime(Timestamp::now()));
        let format = match () {
            () if is_full => "%Y-%m-%d %H:%M",
            () if then.date() == now.date() => "%H:%M",
            () if then.year() == now.year() => "%b %e",
            () => "%Y",
        };
        then.strftime(format).to_string()
    }
}

#[derive(Clone, Default)]
pub struct Arrangement {
    pub filter: String,
    pub order: Order,
}

impl Arrangement {
    /// The indices of the entries to show. Directories come first.
    pub fn of(&self, entries: &[Listed], compliance: Option<Arc<Compliance>>) -> Vec<usize> {
        let pattern = Pattern::new(&self.filter);
        let rank = |(index, entry): (usize, &Listed)| {
            let percent = || compliance.as_ref()?.of(&entry.path)?.percent();
            let key = match self.order {
                Order::Name => 0,
                Order::Compliance => percent().map_or(i64::MAX, |percent| (percent * 10.0) as i64),
                Order::Time => -entry.modified.map_or(0, Timestamp::as_millisecond),
                Order::Size => -entry.bytes.unwrap_or(0).cast_signed(),
            };
            Some((!entry.is_directory, key, Reverse(pattern.score(entry.path.name())?), index))
        };
        let mut ranks: Vec<_> = entries.iter().enumerate().filter_map(rank).collect();
        ranks.sort_unstable();
        ranks.into_iter().map(|(.., index)| index).collect()
    }
}

#[derive(Default)]
pub enum Preview {
    #[default]
    Nothing,
    Directory(Vec<Listed>),
    /// As it is written, and squeezed for a narrow pane.
    Text(IfdPath, [Vec<Row>; 2]),
    Failure(String),
}

impl Preview {
    pub fn of(workspace: &Workspace, entry: &Listed) -> Self {
        let preview = match entry.is_directory {
            true => workspace.list_first(&entry.path, PREVIEW.0).map(Self::Directory),
            false => Self::of_file(workspace, &entry.path),
        };
        preview.unwrap_or_else(|failure| Self::Failure(failure.message))
    }

    fn of_file(workspace: &Workspace, place: &IfdPath) -> Result<Self> {
        let ((rows, cells), path) = (PREVIEW, workspace.on_disk(place)?);
        let (source, conventions, margins) = match workspace.document(&path) {
            Ok(document) => {
                let head = Vec::from_iter(document.source.lines().take(rows)).join("\n");
                let margins = document.with_text(head).layout(&workspace.members()?).margins;
                (document.source, Some(document.language.conventions()), margins)
            }
            Err(_) => (workspace.text(&path)?, None, Margins::default()),
        };
        let mut highlighter = Highlighter::new(conventions, Ruler::new(margins, source.encoding()));
        let rows: Vec<Row> =
            source.lines().take(rows).map(|line| highlighter.row(line, cells)).collect();
        let narrow = rows.iter().map(squeezed).collect();
        Ok(Self::Text(place.clone(), [rows, narrow]))
    }
}

/// Without its margins, with a quarter of its indent, and with one blank for several.
fn squeezed(row: &Row) -> Row {
    let code = row.pieces.iter().filter(|(role, _)| *role != Role::Margin);
    let (mut narrow, mut blanks) = (Row::default(), 0);
    for (role, character) in code.flat_map(|(role, text)| text.chars().map(|it| (*role, it))) {
        if character == ' ' {
            blanks += 1;
            continue;
        }
        let kept = if narrow.pieces.is_empty() { blanks / 4 } else { usize::min(blanks, 1) };
        (0..kept).for_each(|_| narrow.push(Role::Text, ' '));
        narrow.push(role, character);
        blanks = 0;
    }
    narrow
}
