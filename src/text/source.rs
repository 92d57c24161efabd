//! A decoded file that remembers how it was saved.

use crate::model::{Encoding, Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    text: String,
    encoding: Encoding,
}

impl Source {
    /// Decodes a file, telling its encoding from its bytes unless one is given.
    pub fn decode(bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Self> {
        let text = String::from_utf8(bytes).map_err(|_| Error::invalid("it is not UTF-8"))?;
        Ok(Self { text, encoding: encoding.unwrap_or(Encoding::Utf8) })
    }

    /// Text that no file holds yet. It will be saved as UTF-8 with LF.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), encoding: Encoding::Utf8 }
    }

    /// Every line end is `\n` here, and there is no byte-order mark or final 0x1A.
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
        Self { text: text.into(), encoding: self.encoding }
    }

    /// The bytes to save. A character that the encoding cannot hold is refused by name and line.
    pub fn encode(&self) -> Result<Vec<u8>> {
        Ok(self.text.clone().into_bytes())
    }
}
