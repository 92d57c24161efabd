//! Paginated listings.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use crate::ifd::config;
use crate::ifd::support;
use crate::model::{Error, Header, IfdPath, Result, when};
use crate::service::now;
use crate::text::printable_line;
use crate::workspace::Workspace;

/// The title, its rule and an empty line.
const HEADING_LINES: usize = 3;

/// Where a listing went.
pub enum Destination {
    Printer(String),
    /// No print command is set.
    Nowhere,
}

impl Workspace {
    /// A file's header and numbered lines, on pages that each end in a form feed.
    pub fn listing(&self, place: &IfdPath, page_length: usize) -> Result<String> {
        let path = self.on_disk(place)?;
        let source = self.text(&path)?;
        let mut lines =
            header_lines(&support::load(&path).ok().flatten().unwrap_or_default().header);
        lines.extend(source.lines().zip(1..).map(|(line, number)| {
            let shown: Vec<_> = line.split('\t').map(printable_line).collect();
            // Eight columns, so that tabs stop where they do in the file.
            format!("{number:>6}  {}", shown.join("\t")).trim_end().to_owned()
        }));
        lines.resize(lines.len().max(1), String::new());
        let pages = lines.chunks(page_length.saturating_sub(HEADING_LINES).max(1));
        let (count, printed, mut listing) = (pages.len(), when(now()), String::new());
        for (page, number) in pages.zip(1..) {
            let (name, about) =
                (printable_line(place.as_str()), format!("{printed}  Page {number} of {count}"));
            let width = 78_usize.saturating_sub(about.len());
            let _ = write!(
                listing,
                "{name:<width$}  {about}\n{}\n\n{}\n\u{c}",
                "-".repeat(80),
                page.join("\n")
            );
        }
        Ok(listing)
    }

    /// Hands a listing to the user's print command, which runs with no shell.
    pub fn print(&self, listing: &str) -> Result<Destination> {
        let Some(setting) = config::print_command()? else { return Ok(Destination::Nowhere) };
        let failed = |why: String| {
            Error::failed(format!("the print command '{setting}' {why}"))
                .hint("mend print_command in ndd's config.toml")
        };
        let words = shell_words::split(&setting).unwrap_or_default();
        let (program, arguments) =
            words.split_first().ok_or_else(|| failed("names no program".into()))?;
        let run = || {
            let mut printer =
                Command::new(program).args(arguments).stdin(Stdio::piped()).spawn()?;
            let written = printer
                .stdin
                .take()
                .map_or(Ok(()), |mut input| input.write_all(listing.as_bytes()));
            let status = printer.wait()?;
            if status.success() { written.map(|()| status) } else { Ok(status) }
        };
        match run() {
            Ok(status) if status.success() => Ok(Destination::Printer(setting)),
            Ok(status) => Err(failed(format!("ended with {status}"))),
            Err(cause) => Err(failed(format!("failed: {cause}"))),
        }
    }
}

fn header_lines(header: &Header) -> Vec<String> {
    let deed = |at: Option<jiff::Timestamp>, by: Option<&crate::model::UserName>| {
        let parts: Vec<String> =
            at.map(when).into_iter().chain(by.map(|by| format!("by {by}"))).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    };
    let fields = [
        ("Description", header.description.clone()),
        ("Record", header.record_name.clone()),
        ("Related file", header.related_file.clone()),
        ("File type", header.file_type.clone()),
        ("Created", deed(header.created, header.author.as_ref())),
        ("Changed", deed(header.changed, header.changed_by.as_ref())),
        ("Reason", header.change_reason.clone()),
        ("Turned over", deed(header.turned_over, None)),
        ("Checked out", deed(header.checked_out, header.checked_out_by.as_ref())),
        ("Archived", deed(header.archived, None)),
    ];
    let line = |(name, value): (&str, Option<String>)| {
        Some(format!("{:<14}{}", format!("{name}:"), printable_line(&value?)))
    };
    let mut lines: Vec<String> = fields.into_iter().filter_map(line).collect();
    lines.extend((!lines.is_empty()).then(String::new));
    lines
}
