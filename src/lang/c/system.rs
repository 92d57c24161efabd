//! What x86-64 Linux fixes, so that the common types need no system header.

use super::types::{Scalar, Text};
use crate::model::{Category, DataType, Form, Storage};

pub const PREDEFINED: &str = include_str!("predefined.h");

const STANDARD_HEADERS: &str = "assert ctype errno float inttypes limits locale math setjmp signal \
    stdalign stdarg stdbool stddef stdint stdio stdlib string time uchar unistd wchar sys/types";

pub fn is_standard_header(name: &str) -> bool {
    name.strip_suffix(".h").is_some_and(|name| STANDARD_HEADERS.split(' ').any(|it| it == name))
}

/// Of a system header that is left to the compiler, the macros that layouts depend on.
pub fn macros_of(header: &str) -> &'static str {
    match header {
        "limits.h" | "linux/limits.h" => {
            "#define CHAR_BIT 8\n#define UCHAR_MAX 255\n#define SHRT_MAX 32767\n\
             #define USHRT_MAX 65535\n#define INT_MAX __INT_MAX__\n#define UINT_MAX 0xffffffffU\n\
             #define LONG_MAX __LONG_MAX__\n#define ULONG_MAX 0xffffffffffffffffUL\n\
             #define NAME_MAX 255\n#define PATH_MAX 4096"
        }
        "stdint.h" | "inttypes.h" => {
            "#define INT32_MAX __INT_MAX__\n#define UINT32_MAX 0xffffffffU\n\
             #define INT64_MAX __LONG_MAX__\n#define UINT64_MAX __SIZE_MAX__\n\
             #define INTPTR_MAX __LONG_MAX__\n#define UINTPTR_MAX __SIZE_MAX__\n\
             #define SIZE_MAX __SIZE_MAX__"
        }
        "endian.h" => {
            "#define __LITTLE_ENDIAN 1234\n#define __BIG_ENDIAN 4321\n#define __BYTE_ORDER 1234\n\
             #define LITTLE_ENDIAN 1234\n#define BIG_ENDIAN 4321\n#define BYTE_ORDER 1234"
        }
        "sys/cdefs.h" => "#define __BEGIN_DECLS\n#define __END_DECLS",
        _ => "",
    }
}

/// The header that declares one of the types of [`named_type`].
pub fn header_of(name: &str) -> Option<&'static str> {
    named_type(name)?;
    Some(match name {
        "bool" => "stdbool.h",
        "char16_t" | "char32_t" => "uchar.h",
        "size_t" | "ptrdiff_t" | "wchar_t" => "stddef.h",
        _ if name.starts_with("int") || name.starts_with("uint") => "stdint.h",
        _ if name.starts_with('_') => name.len().le(&6).then_some("linux/types.h")?,
        _ => "sys/types.h",
    })
}

pub fn named_type(name: &str) -> Option<Scalar> {
    let (signed, unsigned) =
        (|size| Scalar::integer(size, true), |size| Scalar::integer(size, false));
    Some(match name {
        "int8_t" | "int_least8_t" | "int_fast8_t" | "__s8" => signed(1),
        "uint8_t" | "uint_least8_t" | "uint_fast8_t" | "u_int8_t" | "__u8" => unsigned(1),
        "int16_t" | "int_least16_t" | "__s16" => signed(2),
        "uint16_t" | "uint_least16_t" | "u_int16_t" | "u_short" | "__u16" | "__le16" | "__be16" => {
            unsigned(2)
        }
        "int32_t" | "int_least32_t" | "__s32" | "pid_t" => signed(4),
        "uint32_t" | "uint_least32_t" | "u_int32_t" | "u_int" | "__u32" | "__le32" | "__be32"
        | "uid_t" | "gid_t" | "mode_t" => unsigned(4),
        "int64_t" | "int_least64_t" | "int_fast16_t" | "int_fast32_t" | "int_fast64_t"
        | "intptr_t" | "intmax_t" | "__s64" | "ptrdiff_t" | "ssize_t" | "off_t" | "time_t" => {
            signed(8)
        }
        "uint64_t" | "uint_least64_t" | "uint_fast16_t" | "uint_fast32_t" | "uint_fast64_t"
        | "uintptr_t" | "uintmax_t" | "u_int64_t" | "u_long" | "__u64" | "__le64" | "__be64"
        | "size_t" => unsigned(8),
        "__int128_t" => signed(16),
        "__uint128_t" => unsigned(16),
        "char16_t" => Scalar { text: Some(Text::Utf16), ..unsigned(2) },
        "char32_t" => Scalar { text: Some(Text::Wide), ..unsigned(4) },
        "wchar_t" => Scalar { text: Some(Text::Wide), ..signed(4) },
        "bool" => Scalar::boolean(),
        "_Float32" => Scalar::float(4),
        "_Float64" | "_Float32x" => Scalar::float(8),
        "_Float128" | "_Float64x" | "__float128" => Scalar::float(16),
        "__builtin_va_list" => Scalar::other(name, 24, 8),
        _ => return None,
    })
}

/// The type that some keywords make together, in any order.
pub fn primitive(words: &[&str]) -> Option<Scalar> {
    let count = |of: &[&str]| words.iter().filter(|word| of.contains(word)).count();
    let (unsigned, signed) = (count(&["unsigned"]), count(&["signed", "__signed", "__signed__"]));
    let (longs, ints, complex) =
        (count(&["long"]), count(&["int"]), count(&["_Complex", "__complex__"]));
    let core = ["char", "short", "float", "double", "_Bool", "__int128", "void"];
    if unsigned + signed > 1 || ints > 1 || count(&core) > 1 {
        return None;
    }
    let integer = |size| Scalar::integer(size, unsigned == 0);
    let is_plain = unsigned + signed == 0;
    let real = match (words.iter().copied().find(|word| core.contains(word)), longs, ints) {
        (None, 0, _) => integer(4),
        (None, 1 | 2, _) => integer(8),
        (Some("short"), 0, _) => integer(2),
        (Some("__int128"), 0, 0) => integer(16),
        (Some("char"), 0, 0) if is_plain => {
            let data_type = DataType { form: Form::Spelled("char".into()), ..DataType::text(1) };
            Scalar { data_type, text: Some(Text::Narrow), ..integer(1) }
        }
        (Some("char"), 0, 0) => Scalar { text: Some(Text::Narrow), ..integer(1) },
        (Some("_Bool"), 0, 0) if is_plain => Scalar::boolean(),
        (Some("float"), 0, 0) if is_plain => Scalar::float(4),
        (Some("double"), 0 | 1, 0) if is_plain => Scalar::float(8 << longs),
        _ => return None,
    };
    if complex == 0 {
        return Some(real);
    }
    let name = match real.size {
        4 => "float _Complex",
        8 => "double _Complex",
        _ => "long double _Complex",
    };
    Some(Scalar::other(name, 2 * real.size, real.size))
}

pub fn pointer() -> Scalar {
    pointer_of(8)
}

pub fn pointer_of(bytes: u64) -> Scalar {
    Scalar {
        data_type: DataType::new(Category::Pointer, Storage::Binary, None),
        ..Scalar::integer(bytes, false)
    }
}
