//! The words that mean something to the reader, and those that cannot be names.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::usage::Usage;
use crate::model::Name;

/// Spellings that the reader need not tell apart share a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    All,
    Blank,
    By,
    Constant,
    Copy,
    Debugging,
    Depending,
    Division,
    EndExec,
    Exec,
    Figurative,
    FileDescription,
    Filler,
    /// `#INCLUDE` and `++INCLUDE`.
    Include,
    Indexed,
    /// A clause of one word that changes no layout, as `GLOBAL`.
    Inert,
    Is,
    /// `ASCENDING` and `DESCENDING`.
    KeyOrder,
    Leading,
    Occurs,
    Of,
    Picture,
    Redefines,
    Renames,
    Replace,
    Replacing,
    /// Starts a clause that only screens and reports have.
    Screen,
    Section,
    Separate,
    Sign,
    Sql,
    Sync,
    Through,
    Trailing,
    /// `TYPE`, `SAME` and `LIKE`, which take another entry's description.
    Type,
    Usage,
    UsageName(Usage),
    Value,
    Varying,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        let mut buffer = [0; 17];
        let upper = buffer.get_mut(..word.len())?;
        upper.iter_mut().zip(word.bytes()).for_each(|(to, from)| *to = from.to_ascii_uppercase());
        Some(match &*upper {
            b"ALL" => Self::All,
            b"BLANK" => Self::Blank,
            b"BY" => Self::By,
            b"CONSTANT" => Self::Constant,
            b"COPY" => Self::Copy,
            b"DEBUGGING" => Self::Debugging,
            b"DEPENDING" => Self::Depending,
            b"DIVISION" => Self::Division,
            b"END-EXEC" => Self::EndExec,
            b"EXEC" => Self::Exec,
            b"ZERO" | b"ZEROS" | b"ZEROES" | b"SPACE" | b"SPACES" | b"QUOTE" | b"QUOTES"
            | b"LOW-VALUE" | b"LOW-VALUES" | b"HIGH-VALUE" | b"HIGH-VALUES" | b"NULL"
            | b"NULLS" => Self::Figurative,
            b"FD" | b"SD" | b"RD" => Self::FileDescription,
            b"FILLER" => Self::Filler,
            b"#INCLUDE" | b"++INCLUDE" => Self::Include,
            b"INDEXED" => Self::Indexed,
            b"EXTERNAL" | b"GLOBAL" | b"BASED" | b"VOLATILE" | b"JUST" | b"JUSTIFIED"
            | b"TYPEDEF" => Self::Inert,
            b"IS" | b"ARE" => Self::Is,
            b"ASCENDING" | b"DESCENDING" => Self::KeyOrder,
            b"LEADING" => Self::Leading,
            b"OCCURS" => Self::Occurs,
            b"OF" | b"IN" => Self::Of,
            b"PIC" | b"PICTURE" => Self::Picture,
            b"REDEFINES" => Self::Redefines,
            b"RENAMES" => Self::Renames,
            b"REPLACE" => Self::Replace,
            b"REPLACING" => Self::Replacing,
            b"LINE" | b"COL" | b"COLUMN" | b"FOREGROUND-COLOR" | b"BACKGROUND-COLOR" | b"ERASE"
            | b"HIGHLIGHT" | b"REVERSE-VIDEO" | b"USING" | b"FROM" | b"SOURCE" | b"AUTO" => {
                Self::Screen
            }
            b"SECTION" => Self::Section,
            b"SEPARATE" => Self::Separate,
            b"SIGN" => Self::Sign,
            b"SQL" => Self::Sql,
            b"SYNC" | b"SYNCHRONIZED" | b"SYNCHRONISED" => Self::Sync,
            b"THRU" | b"THROUGH" => Self::Through,
            b"TRAILING" => Self::Trailing,
            b"TYPE" | b"SAME" | b"LIKE" => Self::Type,
            b"USAGE" | b"GROUP-USAGE" => Self::Usage,
            b"VALUE" | b"VALUES" => Self::Value,
            b"VARYING" => Self::Varying,
            other => Self::UsageName(Usage::named(other)?),
        })
    }
}

/// Whether IBM's compiler or GnuCOBOL keeps the word for itself, in any letter case.
pub fn is_reserved(word: &str) -> bool {
    static RESERVED: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| include_str!("reserved.txt").split_whitespace().collect());
    let mut upper = Name::from(word);
    upper.make_ascii_uppercase();
    RESERVED.contains(upper.as_str())
}

pub fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// Whether the word begins a statement of the procedure or the environment division.
pub fn starts_statement(word: &str) -> bool {
    const VERBS: &str = "ACCEPT ADD ALTER CALL CANCEL CLOSE COMPUTE CONTINUE DECLARATIVES DELETE \
        DISPLAY DIVIDE ELSE END-EVALUATE END-IF END-PERFORM ENTRY EVALUATE EXIT GO GOBACK IF \
        INITIALIZE INSPECT INVOKE MERGE MOVE MULTIPLY OPEN PERFORM READ RELEASE RETURN REWRITE \
        SEARCH SET SORT START STOP STRING SUBTRACT UNSTRING USE WHEN WRITE SELECT FILE-CONTROL \
        SPECIAL-NAMES SOURCE-COMPUTER OBJECT-COMPUTER REPOSITORY DECIMAL-POINT FUNCTION";
    VERBS.split(' ').any(|verb| word.eq_ignore_ascii_case(verb))
}

/// Whether the word can name an entry. Placeholders count: `:TAG:-ID`, `(TAG)-ID`, `'TAG'-ID`.
pub fn is_name(word: &str) -> bool {
    let mut has_letter = false;
    for byte in word.bytes() {
        match byte {
            b'A'..=b'Z' | b'a'..=b'z' | 0x80.. | b'#' | b'@' | b'$' => has_letter = true,
            b'0'..=b'9' | b'-' | b'_' | b':' | b'(' | b')' | b'\'' | b'"' => {}
            b'<' | b'>' | b'{' | b'}' | b'[' | b']' | b'%' | b'&' | b'!' | b'?' | b'*' => {}
            _ => return false,
        }
    }
    has_letter
}

/// One or two digits, whether or not COBOL has such a level.
pub fn level_number(word: &str) -> Option<u16> {
    match *word.as_bytes() {
        [ones @ b'0'..=b'9'] => Some(u16::from(ones - b'0')),
        [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => {
            Some(u16::from((tens - b'0') * 10 + ones - b'0'))
        }
        _ => None,
    }
}
