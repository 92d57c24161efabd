//! A decoded file that remembers how it was saved.

use std::sync::Arc;

use super::saved::Saved;
use super::sniff;
use crate::model::{Encoding, Result};

/// A clone shares the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    text: Arc<String>,
    encoding: Encoding,
    /// `None` for UTF-8 with LF, whose text is its bytes.
    saved: Option<Arc<Saved>>,
}

impl Source {
    /// Decodes a file, telling its encoding from its bytes unless one is given. A byte-order mark
    /// overrules that.
    pub fn decode(bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Self> {
        if let Some((encoding, mark)) = sniff::mark(&bytes)? {
            return Ok(Self::kept(bytes, encoding, mark));
        }
        let known = encoding.or_else(|| sniff::unmarked_utf16(&bytes));
        if let Some(encoding) = known.filter(|known| *known != Encoding::Utf8) {
            return Ok(Self::kept(bytes, encoding, 0));
        }
        Ok(match String::from_utf8(bytes) {
            Ok(text) if memchr::memchr2(b'\r', 0x1a, text.as_bytes()).is_none() => {
                Self { text: Arc::new(text), encoding: Encoding::Utf8, saved: None }
            }
            Ok(text) => Self::kept(text.into_bytes(), Encoding::Utf8, 0),
            Err(failure) => {
                let encoding = known.unwrap_or_else(|| sniff::legacy(failure.as_bytes()));
                Self::kept(failure.into_bytes(), encoding, 0)
            }
        })
    }

    fn kept(bytes: Vec<u8>, encoding: Encoding, mark: usize) -> Self {
        let saved = Saved::decode(bytes, encoding, mark);
        Self { text: saved.text.clone(), encoding, saved: Some(Arc::new(saved)) }
    }

    /// Text that no file holds yet. It will be saved as UTF-8 with LF.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: with_line_feeds(text.into()), encoding: Encoding::Utf8, saved: None }
    }

    /// Every line end is `\n` here, and there is no byte-order mark or final 0x1A. An 80-byte
    /// record comes without its padding, and a raw byte as one private-use character.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.split_terminator('\n')
    }

    /// Lines count from 1.
    pub fn line(&self, number: u32) -> Option<&str> {
        self.lines().nth((number as usize).checked_sub(1)?)
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The same file with other text. Lines that did not change keep their very bytes.
    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self { text: with_line_feeds(text.into()), ..self.clone() }
    }

    /// Refuses, by name, a character that the encoding cannot hold.
    pub fn check_holds(&self, text: &str) -> Result<()> {
        let Some(saved) = &self.saved else { return Ok(()) };
        text.lines().try_for_each(|line| saved.encode_line(line, &[], &mut Vec::new()))
    }

    /// The bytes to save. A character that the encoding cannot hold is refused by name and line,
    /// and so is a line that is too long for its record.
    pub fn encode(&self) -> Result<Vec<u8>> {
        match &self.saved {
            Some(saved) => saved.encode(&self.text),
            None => Ok(self.text.as_bytes().to_vec()),
        }
    }
}

/// Pasted text brings line ends of its own.
fn with_line_feeds(text: String) -> Arc<String> {
    let has_others = text.contains('\r');
    Arc::new(if has_others { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}
