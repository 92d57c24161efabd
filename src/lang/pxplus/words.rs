//! The words that PxPlus keeps for itself. The lists are model-labelled.

/// What a statement can start with.
const DIRECTIVES: &str = "ACCEPT ADDR BEGIN BREAK CALL CASE CLEAR CLOSE CONTINUE DATA DEF DEFAULT \
    DELETE DIM DIRECT DROP ELSE END ENTER ERASE ESCAPE EXECUTE EXIT EXITTO EXTRACT FI FIND FOR \
    FUNCTION GOSUB GOTO IF INDEXED INPUT INSERT INVOKE IOLIST KEYED LET LIKE LIST LOAD LOCAL LOCK \
    MSGBOX NEXT OBTAIN ON OPEN PERFORM PRECISION PREFIX PRINT PROCESS PROPERTY QUIT READ RELEASE \
    REM REMOVE RENAME REPEAT RESET RESTORE RETRY RETURN RUN SAVE SELECT SERIAL SETERR SETESC SORT \
    START STATIC STOP SWITCH UNLOCK UNTIL UPDATE WAIT WEND WHILE WRITE";

const FORMATS: &str = "ALL BCD BIN CHR DEC INT IOL LEN NUM SEP SGN SIZ STR";

/// Operators, the words inside directives, and the system variables.
const OTHERS: &str = "AND EXCEPT FROM OR RECORD STEP THEN TO WHERE WITH BKG CHN CTL DAY DLM DSZ \
    EOM ERR ERS ESC GFN GID HFN HLP HWD LFA LFO LIP LPG LWD MSE MSL NAR NID PFX PGN PRC PRM PSZ \
    QUO RET RND SID SSN SYS TIM TME TMS TSM UID UNT WHO";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

pub fn is_directive(word: &str) -> bool {
    is_among(DIRECTIVES, word)
}

pub fn is_keyword(word: &str) -> bool {
    is_directive(word) || is_among(FORMATS, word)
}

pub fn is_reserved(name: &str) -> bool {
    is_keyword(name) || is_among(OTHERS, name)
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}

/// The name at the start of `text`, with a global's `%` before it and a `$` or `%` after it.
pub fn leading_name(text: &str) -> Option<&str> {
    let body = text.strip_prefix('%').unwrap_or(text);
    if !body.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return None;
    }
    let rest = body.trim_start_matches(is_in_name);
    let rest = rest.strip_prefix(['$', '%']).unwrap_or(rest);
    Some(&text[..text.len() - rest.len()])
}

/// A name without the marks of its scope and its type.
pub fn bare(name: &str) -> &str {
    name.trim_matches(['$', '%'])
}
