//! The words of SQL that are not names.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use sqlparser::keywords::{ALL_KEYWORDS, RESERVED_FOR_COLUMN_ALIAS, RESERVED_FOR_TABLE_ALIAS};

use super::tokens::{Kind, Token};

/// What begins or continues a clause of a column, and so is neither a type nor the next column.
const CLAUSES: &str = "AFTER ALWAYS AND AS ASC AT AUTOINCREMENT AUTO_INCREMENT BETWEEN BY CASCADE \
    CASE CCSID CHARSET CHECK COLLATE COMMENT CONSTRAINT CURRENT DEFAULT DEFERRABLE DESC DISABLE \
    ELSE ENABLE END FIELDPROC FOR FOREIGN FROM GENERATED IDENTITY IN INDEX INVISIBLE IS KEY LIKE \
    NOT NULL ON OR PERSISTED PRIMARY REFERENCES ROWGUIDCOL SPARSE STORED THEN TO UNIQUE UNSIGNED \
    USING VARYING VIRTUAL WHEN WITH WITHOUT ZEROFILL";

/// What one of the six dialects refuses as a bare name, beyond the clauses and sqlparser's lists.
const RESERVED: &str = "ACCESS ADD ALL ALTER ANY AUDIT AUTHORIZATION BACKUP BEGIN BIGINT BINARY \
    BLOB BOTH CALL CAST CHANGE CHAR CHARACTER CLOSE COLUMN COMMIT CONDITION CONTINUE CREATE \
    CURRENT_DATE CURRENT_ROLE CURRENT_SCHEMA CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER CURSOR \
    DATABASE DATE DAY DAYS DAY_HOUR DAY_MINUTE DAY_SECOND DEC DECIMAL DECLARE DELETE DISTINCT DO \
    DOUBLE DROP ESCAPE EXEC EXECUTE EXISTS EXIT FALSE FILE FLOAT FUNCTION GRANT GROUPS HOUR \
    HOUR_MINUTE IF INSERT INT INTEGER INTERVAL KEYS LABEL LEADING LEVEL LINES LOAD LOCK LONG MATCH \
    MINUTE MODE MONTH NUMBER NUMERIC OF ONLY OPEN OPTION OVER PERCENT PERIOD PLAN PRECISION PRINT \
    PRIOR PROCEDURE PROGRAM PUBLIC RANGE RANK RAW READ REAL RELEASE RENAME REPLACE RESOURCE RETURN \
    REVOKE ROLE ROLLBACK ROW ROWID ROWNUM ROWS ROW_COUNT ROW_NUMBER RULE SCHEMA SECOND SEQUENCE \
    SESSION SESSION_USER SIZE SMALLINT SOME SOURCE SYSDATE SYSTEM SYSTEM_USER TABLE TIME TIMESTAMP \
    TRAILING TRAN TRANSACTION TRIGGER TRUE TYPE UID UPDATE USAGE USE USER VALUE VALUES VARCHAR \
    VIEW WHILE WRITE YEAR YEAR_MONTH ZONE";

pub fn is_clause(token: &Token) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| CLAUSES.split(' ').collect());
    token.kind == Kind::Word && WORDS.contains(token.key().as_str())
}

pub fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
        let aliases = RESERVED_FOR_COLUMN_ALIAS.iter().chain(RESERVED_FOR_TABLE_ALIAS);
        let ours = CLAUSES.split(' ').chain(RESERVED.split(' ')).map(String::from);
        aliases.map(|keyword| format!("{keyword:?}")).chain(ours).collect()
    });
    WORDS.contains(&name.to_uppercase())
}

pub fn is_keyword(word: &str) -> bool {
    ALL_KEYWORDS.binary_search(&word.to_uppercase().as_str()).is_ok() || is_reserved(word)
}

/// A name as it can stand in a statement: bare, or else in double quotes.
pub fn spell(name: &str) -> String {
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || "_#$".contains(letter));
    if is_plain && !is_reserved(name) { name.into() } else { quote(name, "\"", "\"") }
}

/// A name in the quotes that `model` has.
pub fn spell_like(name: &str, model: &Token) -> String {
    let inside = model.inside();
    match (&model.text[..inside.start], &model.text[inside.end..]) {
        (_, "") => spell(name),
        (open, close) => quote(name, open, close),
    }
}

pub fn quote(text: &str, open: &str, close: &str) -> String {
    format!("{open}{}{close}", text.replace(close, &close.repeat(2)))
}
