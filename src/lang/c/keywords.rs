//! The words that C and its compilers keep for themselves.

use super::system::named_type;

pub fn is_primitive(word: &str) -> bool {
    matches!(
        word,
        "char"
            | "short"
            | "int"
            | "long"
            | "signed"
            | "unsigned"
            | "float"
            | "double"
            | "void"
            | "_Bool"
            | "_Complex"
            | "__complex__"
            | "__signed"
            | "__signed__"
            | "__int128"
    )
}

/// A storage class or a qualifier.
pub fn is_modifier(word: &str) -> bool {
    matches!(
        word,
        "typedef"
            | "extern"
            | "static"
            | "auto"
            | "register"
            | "const"
            | "volatile"
            | "restrict"
            | "inline"
            | "constexpr"
            | "thread_local"
            | "_Thread_local"
            | "_Noreturn"
            | "_Atomic"
            | "_Packed"
            | "__thread"
            | "__const"
            | "__const__"
            | "__volatile"
            | "__volatile__"
            | "__restrict"
            | "__restrict__"
            | "__inline"
            | "__inline__"
            | "__extension__"
            | "__ptr32"
            | "__ptr64"
            | "__cdecl"
            | "__stdcall"
    )
}

pub fn is_tag_keyword(word: &str) -> bool {
    matches!(word, "struct" | "union" | "enum")
}

/// A word that, with the parentheses after it, says something of a declaration.
pub fn is_attribute(word: &str) -> bool {
    matches!(
        word,
        "__attribute__"
            | "__attribute"
            | "_Alignas"
            | "alignas"
            | "__declspec"
            | "asm"
            | "__asm"
            | "__asm__"
    )
}

pub fn is_typeof(word: &str) -> bool {
    matches!(word, "typeof" | "__typeof" | "__typeof__")
}

pub fn is_keyword(word: &str) -> bool {
    is_primitive(word)
        || is_modifier(word)
        || is_tag_keyword(word)
        || is_attribute(word)
        || is_typeof(word)
        || matches!(
            word,
            "break"
                | "case"
                | "continue"
                | "default"
                | "do"
                | "else"
                | "for"
                | "goto"
                | "if"
                | "return"
                | "sizeof"
                | "switch"
                | "while"
                | "_Alignof"
                | "_Generic"
                | "_Static_assert"
        )
}

/// Names that C23, C++, gcc or a standard header's macros would take away from a header.
const ALSO_RESERVED: &str = "alignof and assert catch class complex delete errno explicit export \
    false friend imaginary linux mutable namespace new noreturn not nullptr offsetof operator or \
    private protected public static_assert stderr stdin stdout template this throw true try \
    typeid typename typeof_unqual unix using virtual xor";

pub fn is_reserved(word: &str) -> bool {
    is_keyword(word) || named_type(word).is_some() || ALSO_RESERVED.split(' ').any(|it| it == word)
}
