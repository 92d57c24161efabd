//! Standard output and error. All text passes here, so no control character reaches a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::iter::repeat_n;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::model::{Error, Result, Severity};
use crate::text::{printable, printable_line, stand_in};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// The option of every command that reports.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Report {
    /// For people, or for scripts
    #[arg(long, value_enum, default_value_t, global = true)]
    pub format: Format,
}

/// What a piece of text means; colours follow from it.
#[derive(Clone, Copy)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    Good,
    Finding(Severity),
}

impl Tone {
    fn style(self) -> Style {
        match self {
            Self::Plain => Style::new(),
            Self::Strong => Style::new().bold(),
            Self::Faint => AnsiColor::Blue.on_default(),
            Self::Good => AnsiColor::Green.on_default(),
            Self::Finding(Severity::Error) => AnsiColor::Red.on_default().bold(),
            Self::Finding(Severity::Warning) => AnsiColor::Yellow.on_default().bold(),
            Self::Finding(Severity::Info) => AnsiColor::Cyan.on_default().bold(),
        }
    }
}

/// Throws away what comes after its reader has left, so that a command piped into `head` still
/// does all its work and exits with its answer.
struct UntilClosed<W>(Option<W>);

impl<W: Write> UntilClosed<W> {
    fn attempt<T>(&mut self, unread: T, act: impl Fn(&mut W) -> io::Result<T>) -> io::Result<T> {
        match self.0.as_mut().map(act) {
            Some(Err(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => {
                self.0 = None;
                Ok(unread)
            }
            outcome => outcome.unwrap_or(Ok(unread)),
        }
    }
}

impl<W: Write> Write for UntilClosed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |open| open.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), W::flush)
    }
}

pub struct Output {
    sink: BufWriter<Box<dyn Write>>,
    pub is_terminal: bool,
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            is_terminal: io::stdout().is_terminal(),
            sink: BufWriter::with_capacity(64 << 10, Box::new(UntilClosed(Some(io::stdout())))),
        }
    }

    pub fn stderr() -> Self {
        Self {
            is_terminal: io::stderr().is_terminal(),
            sink: BufWriter::new(Box::new(UntilClosed(Some(io::stderr())))),
        }
    }

    pub fn line(&mut self, text: impl Display) -> Result<()> {
        self.parts(&[(Tone::Plain, &text.to_string())])
    }

    /// One line in several tones.
    pub fn parts(&mut self, parts: &[(Tone, &str)]) -> Result<()> {
        let coloured =
            self.is_terminal && std::env::var_os("NO_COLOR").is_none_or(|set| set.is_empty());
        for (tone, text) in parts {
            let (style, text) = (tone.style(), printable(text));
            match coloured {
                true => write!(self.sink, "{style}{text}{style:#}").map_err(failed)?,
                false => self.bytes(text.as_bytes())?,
            }
        }
        self.bytes(b"\n")
    }

    /// Exactly these bytes, for files and pipes.
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.sink.write_all(bytes).map_err(failed)
    }

    /// The text of a file: unchanged for a pipe, and made harmless for a terminal.
    pub fn text(&mut self, text: &str) -> Result<()> {
        if self.is_terminal {
            self.bytes(printable(text).as_bytes())
        } else {
            self.bytes(text.as_bytes())
        }
    }

    pub fn json(&mut self, value: &impl Serialize) -> Result<()> {
        let json = serde_json::to_string_pretty(value).map_err(Error::failed)?;
        // JSON itself escapes only the controls below a space.
        let is_unescaped = |character: char| character > '~' && stand_in(character).is_some();
        for piece in json.split_inclusive(is_unescaped) {
            match piece.chars().next_back().filter(|last| is_unescaped(*last)) {
                Some(last) => {
                    write!(self.sink, "{}\\u{:04x}", piece.trim_end_matches(last), last as u32)
                }
                None => self.sink.write_all(piece.as_bytes()),
            }
            .map_err(failed)?;
        }
        self.bytes(b"\n")
    }

    /// `value` as JSON, or what `text` writes.
    pub fn report(
        &mut self,
        report: Report,
        value: &impl Serialize,
        text: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        match report.format {
            Format::Json => self.json(value),
            Format::Text => text(self),
        }
    }

    /// A heading that starts with `>` sets its column to the right. If all are empty, there is no
    /// heading line.
    pub fn table<const N: usize>(
        &mut self,
        headings: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Result<()> {
        let titles = headings.map(|heading| heading.trim_start_matches('>').to_owned());
        let titles = titles.iter().any(|title| !title.is_empty()).then_some((Tone::Strong, titles));
        let harmless = |cell: String| match printable_line(&cell) {
            Cow::Borrowed(_) => cell,
            Cow::Owned(replaced) => replaced,
        };
        let rows = rows.into_iter().map(|row| (Tone::Plain, row.map(harmless)));
        let rows: Vec<(Tone, [String; N])> = titles.into_iter().chain(rows).collect();
        let widths: [usize; N] = std::array::from_fn(|at| {
            rows.iter().map(|(_, row)| width_of(&row[at])).max().unwrap_or(0)
        });
        let mut line = String::new();
        for (tone, row) in &rows {
            line.clear();
            for ((cell, width), heading) in row.iter().zip(widths).zip(headings) {
                let padding = width - width_of(cell);
                let before = if heading.starts_with('>') { padding } else { 0 };
                line.extend(repeat_n(' ', before));
                line.push_str(cell);
                line.extend(repeat_n(' ', padding - before + 2));
            }
            self.parts(&[(*tone, line.trim_end())])?;
        }
        Ok(())
    }

    /// Asks a question whose answer is no unless the user says yes. It needs a terminal.
    pub fn confirm(&mut self, question: &str) -> Result<bool> {
        self.text(&format!("{question} [y/N] "))?;
        self.flush()?;
        let mut answer = String::new();
        io::stdin()
            .read_line(&mut answer)
            .map_err(|cause| Error::io("read", Path::new("the answer"), cause))?;
        Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
    }

    pub fn flush(&mut self) -> Result<()> {
        self.sink.flush().map_err(failed)
    }
}

fn width_of(cell: &str) -> usize {
    if cell.is_ascii() { cell.len() } else { cell.width() }
}

fn failed(cause: io::Error) -> Error {
    Error::io("write", Path::new("the output"), cause)
}

/// Tells the user of an error or a warning on standard error.
pub fn complain(severity: Severity, error: &Error) {
    let mut out = Output::stderr();
    // With standard error gone too, there is nobody left to tell.
    let _ = out.parts(&[
        (Tone::Finding(severity), severity.as_str()),
        (Tone::Plain, ": "),
        (Tone::Plain, &error.message),
    ]);
    if let Some(hint) = &error.hint {
        let _ = out.parts(&[(Tone::Faint, "  hint: "), (Tone::Plain, hint)]);
    }
}

/// A value for a table's cell, or a dash.
pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
}
