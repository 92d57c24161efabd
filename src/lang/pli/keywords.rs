//! The words that mean something in their place. None is reserved: each can also be a name.

use crate::model::Name;

/// What an attribute's keyword says of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Kind(Kind),
    Fixed,
    Float,
    Binary,
    Decimal,
    Precision,
    Real,
    Complex,
    Signed,
    Unsigned,
    Varying(Varying),
    Aligned,
    Unaligned,
    Dimension,
    Union,
    Like,
    Type,
    Based,
    Defined,
    Value,
    Variable,
    Limited,
    /// It names something that has no storage, such as a built-in function.
    NotData,
    /// It changes neither type nor size.
    Other,
}

/// The types that are not coded arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Character,
    Bit,
    Graphic,
    WideChar,
    UChar,
    Picture,
    WidePicture,
    Pointer,
    Offset,
    Handle,
    Area,
    Entry,
    File,
    Label,
    Task,
    Event,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Varying {
    No,
    Halfword,
    Fullword,
    Terminated,
}

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        Some(match upper(word).as_str() {
            "CHAR" | "CHARACTER" => Self::Kind(Kind::Character),
            "BIT" => Self::Kind(Kind::Bit),
            "GRAPHIC" | "G" => Self::Kind(Kind::Graphic),
            "WIDECHAR" | "WCHAR" => Self::Kind(Kind::WideChar),
            "UCHAR" => Self::Kind(Kind::UChar),
            "PIC" | "PICTURE" => Self::Kind(Kind::Picture),
            "WIDEPIC" => Self::Kind(Kind::WidePicture),
            "PTR" | "POINTER" => Self::Kind(Kind::Pointer),
            "OFFSET" => Self::Kind(Kind::Offset),
            "HANDLE" => Self::Kind(Kind::Handle),
            "AREA" => Self::Kind(Kind::Area),
            "ENTRY" | "RETURNS" => Self::Kind(Kind::Entry),
            "FILE" | "STREAM" | "RECORD" | "PRINT" | "INPUT" | "OUTPUT" | "UPDATE" | "KEYED"
            | "SEQUENTIAL" | "SEQL" | "DIRECT" | "ENVIRONMENT" | "ENV" | "BUFFERED" | "BUF"
            | "UNBUFFERED" | "UNBUF" | "BACKWARDS" | "EXCLUSIVE" | "EXCL" | "TRANSIENT" => {
                Self::Kind(Kind::File)
            }
            "LABEL" | "FORMAT" => Self::Kind(Kind::Label),
            "TASK" => Self::Kind(Kind::Task),
            "EVENT" => Self::Kind(Kind::Event),
            "FIXED" => Self::Fixed,
            "FLOAT" => Self::Float,
            "BIN" | "BINARY" => Self::Binary,
            "DEC" | "DECIMAL" => Self::Decimal,
            "PREC" | "PRECISION" => Self::Precision,
            "REAL" => Self::Real,
            "CPLX" | "COMPLEX" => Self::Complex,
            "SIGNED" => Self::Signed,
            "UNSIGNED" | "UNS" => Self::Unsigned,
            "VAR" | "VARYING" => Self::Varying(Varying::Halfword),
            "VAR4" | "VARYING4" => Self::Varying(Varying::Fullword),
            "VARZ" | "VARYINGZ" => Self::Varying(Varying::Terminated),
            "NONVAR" | "NONVARYING" => Self::Varying(Varying::No),
            "ALIGNED" => Self::Aligned,
            "UNAL" | "UNALIGNED" => Self::Unaligned,
            "DIM" | "DIMENSION" | "DIMACROSS" => Self::Dimension,
            "UNION" | "CELL" => Self::Union,
            "LIKE" => Self::Like,
            "TYPE" | "ORDINAL" => Self::Type,
            "BASED" => Self::Based,
            "DEF" | "DEFINED" => Self::Defined,
            "VALUE" => Self::Value,
            "VARIABLE" => Self::Variable,
            "LIMITED" => Self::Limited,
            "BUILTIN" | "CONDITION" | "COND" | "GENERIC" => Self::NotData,
            "INIT" | "INITIAL" | "INITACROSS" | "NOINIT" | "CALL" | "TO" | "STATIC" | "AUTO"
            | "AUTOMATIC" | "CTL" | "CONTROLLED" | "EXT" | "EXTERNAL" | "INT" | "INTERNAL"
            | "POS" | "POSITION" | "PARM" | "PARAMETER" | "CONN" | "CONNECTED" | "NONCONN"
            | "NONCONNECTED" | "ASGN" | "ASSIGNABLE" | "NONASGN" | "NONASSIGNABLE" | "NORMAL"
            | "ABNORMAL" | "BYADDR" | "BYVALUE" | "INONLY" | "INOUT" | "OUTONLY" | "OPTIONAL"
            | "OPTIONS" | "LIST" | "RED" | "REDUCIBLE" | "IRRED" | "IRREDUCIBLE" | "RESERVED"
            | "BIGENDIAN" | "LITTLEENDIAN" | "NATIVE" | "NONNATIVE" | "HEXADEC" | "IEEE"
            | "DATE" | "SUPPRESS" | "INDFOR" | "VALUELIST" | "VALUELISTFROM" | "VALUERANGE"
            | "XMLATTR" | "XMLOMIT" | "XMLNAME" | "XMLCONTENT" | "XMLIGNORE" | "JSONNAME"
            | "JSONOMIT" | "JSONNULL" | "JSONIGNORE" | "JSONTRIMR" | "NULLINIT" | "STRUCTURE"
            | "MEMBER" | "CONSTANT" | "FETCHABLE" | "LINKAGE" | "DESCRIPTOR" | "NODESCRIPTOR"
            | "GLOBALDEF" | "GLOBALREF" | "READONLY" => Self::Other,
            _ => return None,
        })
    }

    /// Whether it is part of what a dictionary's template replaces.
    pub fn is_representation(self) -> bool {
        use Keyword::*;
        matches!(self, Kind(_) | Varying(_) | Type | Signed | Unsigned) || self.is_arithmetic()
    }

    pub fn is_arithmetic(self) -> bool {
        use Keyword::*;
        matches!(self, Fixed | Float | Binary | Decimal | Precision | Real | Complex)
    }
}

pub fn starts_statement(word: &str) -> bool {
    const WORDS: &[&str] = &[
        "ALLOC",
        "ALLOCATE",
        "BEGIN",
        "CALL",
        "CLOSE",
        "DCL",
        "DECLARE",
        "DEFAULT",
        "DEFINE",
        "DELETE",
        "DFT",
        "DISPLAY",
        "DO",
        "ELSE",
        "END",
        "EXEC",
        "EXIT",
        "FETCH",
        "FREE",
        "GET",
        "GO",
        "GOTO",
        "IF",
        "ITERATE",
        "LEAVE",
        "LOCATE",
        "ON",
        "OPEN",
        "OTHER",
        "OTHERWISE",
        "PACKAGE",
        "PROC",
        "PROCEDURE",
        "PUT",
        "READ",
        "RELEASE",
        "RETURN",
        "REVERT",
        "REWRITE",
        "SELECT",
        "SIGNAL",
        "STOP",
        "THEN",
        "WHEN",
        "WRITE",
    ];
    WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub fn is_keyword(word: &str) -> bool {
    Keyword::of(word).is_some()
        || starts_statement(word)
        || matches!(upper(word).as_str(), "INCLUDE" | "XINCLUDE" | "REFER" | "WHILE" | "UNTIL")
}

/// The spelling by which names are compared.
pub fn upper(word: &str) -> Name {
    Name::from_str_to_uppercase(word)
}
