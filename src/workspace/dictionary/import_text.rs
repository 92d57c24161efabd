//! The text of a file to import. A source file keeps its odd bytes; the dictionary takes none.

use crate::model::{Encoding, Error, Result};
use crate::text::{Source, stand_in};

/// More accented letters in a row than a Western word has: another code page was meant.
const LONGEST_ACCENTED_RUN: usize = 3;

pub fn decode(name: &str, bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Source> {
    const SAVE_AS_UTF8: &str = "save it as UTF-8 (in Excel: CSV UTF-8), or give --encoding";
    if bytes.starts_with(b"PK\x03\x04") {
        let error = Error::invalid("this is a workbook").hint("save its sheet as CSV UTF-8");
        return Err(error.at(name));
    }
    let source =
        Source::decode(with_one_line_end(bytes), encoding).map_err(|error| error.at(name))?;
    if source.text().trim().is_empty() {
        return Err(Error::invalid("it is empty").hint("export it again").at(name));
    }
    let is_guessed = encoding.is_none() && source.encoding() == Encoding::Windows1252;
    for (line, number) in source.lines().zip(1..) {
        let mut accented = line.split(|character: char| character.is_ascii());
        let why = if is_guessed && accented.any(|run| run.chars().count() > LONGEST_ACCENTED_RUN) {
            "this is neither UTF-8 nor likely to be windows-1252".to_owned()
        } else if line.chars().any(|it| stand_in(it) == Some(char::REPLACEMENT_CHARACTER)) {
            format!("a byte of this line is not text in {}", source.encoding())
        } else {
            continue;
        };
        return Err(Error::invalid(why).hint(SAVE_AS_UTF8).at(format!("{name}:{number}")));
    }
    Ok(source)
}

/// Excel for the Mac ends a row with CR, and a line inside a cell with LF.
fn with_one_line_end(mut bytes: Vec<u8>) -> Vec<u8> {
    let is_utf16 = bytes.contains(&0);
    if !is_utf16 && bytes.contains(&b'\n') && !bytes.windows(2).any(|pair| pair == b"\r\n") {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    bytes
}
