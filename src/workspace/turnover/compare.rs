//! The difference between two files or versions: in their text, and in their layout.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use similar::{ChangeTag, TextDiff};

use super::LayoutDifference;
use crate::audit::difference;
use crate::ifd::{Document, disk, locate};
use crate::model::{IfdPath, Layout, ReadSettings, Result};
use crate::service::turnover::ReadVersion;
use crate::text::Source;
use crate::workspace::Workspace;

/// After this long the difference is still right, only not the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    /// A unified difference, without the names of the files.
    pub lines: Vec<DifferenceLine>,
    /// `None` unless both are source.
    pub layout: Option<LayoutDifference>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct DifferenceLine {
    pub kind: LineKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineKind {
    /// `@@ -1,3 +1,4 @@`, or the note that a last line has no end.
    Heading,
    Same,
    Removed,
    Added,
}

impl LineKind {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Heading => "",
            Self::Same => " ",
            Self::Removed => "-",
            Self::Added => "+",
        }
    }
}

impl Comparison {
    pub fn new(old: &str, new: &str, layout: Option<LayoutDifference>) -> Self {
        let (difference, mut lines) =
            (TextDiff::configure().timeout(PATIENCE).diff_lines(old, new), Vec::new());
        let mut add = |kind, text: &str| {
            lines.push(DifferenceLine { kind, text: text.trim_end_matches('\n').to_owned() })
        };
        for hunk in difference.unified_diff().iter_hunks() {
            add(LineKind::Heading, &hunk.header().to_string());
            for change in hunk.iter_changes() {
                let kind = match change.tag() {
                    ChangeTag::Equal => LineKind::Same,
                    ChangeTag::Delete => LineKind::Removed,
                    ChangeTag::Insert => LineKind::Added,
                };
                add(kind, change.value());
                if change.missing_newline() {
                    add(LineKind::Heading, "\\ No newline at end of file");
                }
            }
        }
        Self { lines, layout }
    }
}

/// A file as it is, or as one of its kept versions.
#[derive(Clone, Copy, Debug)]
pub enum Revision<'a> {
    File(&'a Path),
    Version(&'a IfdPath, u32),
}

impl Workspace {
    pub fn compare(&self, old: Revision, new: Revision) -> Result<Comparison> {
        let ((old, before), (new, after)) = (self.read_revision(old)?, self.read_revision(new)?);
        let layout = before.zip(after).map(|(before, after)| difference::between(&before, &after));
        Ok(Comparison::new(old.text(), new.text(), layout))
    }

    /// `FILE@3` is a version, unless a file has that very name.
    pub fn version_named(&self, path: &Path) -> Result<Option<(IfdPath, u32)>> {
        let parts = path.to_str().and_then(|text| text.rsplit_once('@'));
        match parts.and_then(|(file, number)| Some((file, number.parse().ok()?))) {
            Some((file, number)) if !self.ifd()?.interpret(path).exists() => {
                Ok(Some((self.place(file.as_ref())?, number)))
            }
            _ => Ok(None),
        }
    }

    pub fn version_bytes(&self, place: &IfdPath, number: u32) -> Result<Vec<u8>> {
        Ok(self.service.call(ReadVersion { path: place.clone(), number })?.bytes)
    }

    /// Its text, and its layout if it is source.
    pub fn read_revision(&self, revision: Revision) -> Result<(Source, Option<Layout>)> {
        let ifd = self.ifd()?;
        let (bytes, document) = match revision {
            Revision::File(path) => {
                let (path, place) = locate(Some(&ifd), path);
                let bytes = disk::read(&path)?;
                (
                    bytes.clone(),
                    Document::from_bytes(Some(&ifd), path, place, &ReadSettings::default(), bytes)?,
                )
            }
            Revision::Version(place, number) => {
                let content = self.service.call(ReadVersion { path: place.clone(), number })?;
                (content.bytes.clone(), content.document(&ifd, place)?)
            }
        };
        match document {
            Some(document) => {
                Ok((document.source.clone(), Some(document.layout(&self.members()?))))
            }
            None => Ok((Source::decode(bytes, None)?, None)),
        }
    }
}
