use super::*;
use crate::lang::Likeness;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(&[], cases);
}

#[test]
fn structs_unions_and_typedefs() {
    check(&[
        ("typedef struct t { char c; long n; } t_t, *t_p;", "t_t@0+16 c@0+1 n@8+8"),
        ("typedef struct { int a; } *handle;", "handle@0+4 a@0+4"),
        ("struct s { char c; union { int a; char b[5]; }; };", "s@0+12 c@0+1 @4+8 a@4+4 b@4+5"),
        (
            "struct a { int x; }; struct b { struct a one, two[2]; };",
            "a@0+4 x@0+4 b@0+12 one@0+4 (x@0+4) two@4+4*2 (x@4+4)",
        ),
        ("struct s { struct t { int x; } *p; };", "s@0+8 p@0+8 t@0+4 x@0+4"),
        ("typedef char a[4]; typedef a b; typedef b c[2]; struct s { c n[3]; };", "s@0+24 n@0+4*6"),
        (
            "typedef struct n n_t; struct n { n_t *next; int (*f)(n_t *, int); };",
            "n@0+16 next@0+8 f@8+8",
        ),
        ("struct s { int *a[2], (*b)[2]; uint8_t c[3]; };", "s@0+32 a@0+8*2 b@16+8 c@24+1*3"),
        (
            "struct s { short n; int tail[]; }; struct t { short n; char tail[]; };",
            "s@0+4 n@0+2 tail@4+4*0 t@0+2 n@0+2 tail@2+0",
        ),
        (
            "struct s { char filler1[2]; int : 0; char a??(3??); };",
            "s@0+7 (filler1@0+2) (@4+0) a@4+3",
        ),
        ("struct s { unsigned a : 3, b : 30, : 1, c : 1; };", "s@0+8 a@0+1 b@4+4 (@7+1) c@7+1"),
    ]);
}

#[test]
fn file_scope() {
    check(&[
        (
            "extern char a[9]; int b = 1, c[2] = {1, 2}; const int k = 3; extern char d[];",
            "a@0+9 b@0+4 c@0+4*2 (k@0+4) d@0+?",
        ),
        ("int f(int a);\nstatic inline int g(void) { int local; return 1; }\nlong n;", "n@0+8"),
        ("extern \"C\" {\nstruct s { int a; };\n}\n", "s@0+4 a@0+4"),
        ("EXEC SQL BEGIN DECLARE SECTION;\nshort n;\nEXEC SQL END DECLARE SECTION;", "n@0+2"),
        (
            "__BEGIN_DECLS\nstruct s { int a; };\nAPI int f(int a,\nint b) NOTHROW;\n__END_DECLS",
            "s@0+4 a@0+4",
        ),
    ]);
    assert!(with("int main(void) { return 0; }", |_, layout| layout.is_program));
}

#[test]
fn bounds_are_evaluated() {
    check(&[
        ("#define A (B * 2)\n#define B 0x10U\nchar x[A + 1];", "x@0+33"),
        ("enum { A = 'a' - 95, B, C = B << 2 }; char x[C];", "x@0+12"),
        (
            "#define MAX(a, b) ((a) > (b) ? (a) : (b))\nchar x[MAX(MAX(1, 7), sizeof(int))];",
            "x@0+7",
        ),
        (
            "struct s { int a; char b[6]; }; char x[sizeof(((struct s *)0)->b) + offsetof(struct s, b)];",
            "s@0+12 a@0+4 b@4+6 x@0+10",
        ),
        (
            "char x[(unsigned char)-1], y[-1 < 0U ? 1 : 2], z[sizeof(\"abc\")];",
            "x@0+255 y@0+2 z@0+4",
        ),
        ("#define F(n, ...) char f_##n[n], ##__VA_ARGS__\nF(2); F(3, y);", "f_2@0+2 f_3@0+3 y@0+1"),
        ("#define x x\n#define A B\n#define B A\nchar x[A];", "x@0+?"),
        ("#include <limits.h>\nchar x[PATH_MAX];", "x@0+4096"),
    ]);
}

#[test]
fn conditionals_are_decided_as_by_gcc() {
    check(&[
        (
            "#ifdef _WIN32\nint a;\n#elif defined(__linux__) && __SIZEOF_LONG__ == 8\nlong a;\n#else\nchar a;\n#endif",
            "a@0+8",
        ),
        ("#if 0\nit's prose\n#if 1\nint a;\n#endif\n#else\nint b;\n#endif", "b@0+4"),
        ("#define A\n#undef A\n#ifndef A\nint a;\n#endif", "a@0+4"),
        ("#if 1\nint a;", "a@0+4 !1"),
        ("struct s { int a;\n#if V(2)\nint b;\n#endif\nint c; };", "s@0+? a@0+4 c@?+4 !2"),
    ]);
}

#[test]
fn packing() {
    check(&[
        (
            "#pragma pack(push, 2)\nstruct a { char c; int n; };\n#pragma pack(pop)\nstruct b { char c; int n; };",
            "a@0+6 c@0+1 n@2+4 b@0+8 c@0+1 n@4+4",
        ),
        (
            "#define P __attribute__((packed))\ntypedef struct P { char c; int n; } a;",
            "a@0+5 c@0+1 n@1+4",
        ),
        ("_Pragma(\"pack(1)\") struct a { char c; int n; };", "a@0+5 c@0+1 n@1+4"),
        ("typedef _Packed struct { char c; int n; } a;", "a@0+5 c@0+1 n@1+4"),
        ("struct a { char c; _Alignas(8) char d; };", "a@0+16 c@0+1 d@8+1"),
    ]);
}

#[test]
fn what_is_not_known_is_not_guessed() {
    check(&[
        ("struct s { int a; mystery_t b; int c; mystery_t *d; };", "s@0+? a@0+4 b@?+? c@?+4 d@?+8"),
        ("struct s { char a[LEN]; enum e b; struct s c; };", "s@0+? a@0+? b@?+? c@?+?"),
        ("struct s { char c; int n; } __packed;", "s@0+? c@0+1 n@?+4"),
        (
            "#include \"gone.h\"\nstruct s { int a;\n#ifdef WIDE\nint b;\n#endif\nint c; };",
            "s@0+? a@0+4 c@?+4 !1",
        ),
    ]);
}

#[test]
fn a_bad_line_costs_no_other() {
    check(&[
        (
            "struct s {\n int a;\n cust_na\n int b;\n char\n long c;\n};",
            "s@0+? a@0+4 b@?+4 c@?+8 !3 !5",
        ),
        ("struct s {\n char a[;\n int b;\n FIELDS(x);\n};\nint c;", "s@0+? b@?+4 c@0+4 !2 !4"),
        ("struct s {\n int a;\n", "s@0+? a@0+4 !1"),
        ("int a;\nchar b[3]", "a@0+4 !2"),
        ("int a; /* open\nint b;", "a@0+4 !1"),
    ]);
}

#[test]
fn limits_are_refused_by_name() {
    let thread = std::thread::Builder::new().stack_size(crate::model::limits::STACK_BYTES);
    thread.spawn(check_limits).unwrap().join().unwrap();
}

fn check_limits() {
    let chain = |first: &str, next: &dyn Fn(usize, usize) -> String, last: &str| {
        (1..200).fold(first.to_owned(), |text, at| text + &next(at, at - 1)) + last
    };
    let twice = |body: &str| {
        (1..60)
            .map(|at| body.replace('@', &at.to_string()).replace('%', &(at - 1).to_string()))
            .collect::<String>()
    };
    for (text, limit) in [
        ("struct {".repeat(9999), "128 levels"),
        (format!("int {}x{};", "(".repeat(999), ")".repeat(999)), "128 levels"),
        (format!("char x[{}1];", "-".repeat(9999)), "128 levels"),
        (format!("char x[{}1{}];", "sizeof(char[".repeat(999), "])".repeat(999)), "128 levels"),
        (format!("#if {}1\n#endif", "(".repeat(9999)), "128 levels"),
        (format!("#define F(x) x\n{}1{}", "F(".repeat(999), ")".repeat(999)), "128 levels"),
        (
            chain(
                "typedef int t0;",
                &|at, before| format!("typedef struct {{ t{before} a; }} t{at};"),
                "",
            ),
            "128 levels",
        ),
        (twice("#define M@ M% M%\n") + "char x[M59];", "tokens from expanding macros"),
        (twice("#define M@(x) M%(x##x)\n") + "int M59(a);", "tokens from expanding macros"),
    ] {
        let problems = with(&text, |_, layout| layout.problems.clone());
        assert!(
            problems.iter().any(|it| it.message.contains(limit)),
            "{problems:?} for {text:.60}"
        );
    }
    let types = twice("typedef struct { t% a, b; } t@;");
    let layout =
        with_library("#include \"t.h\"\nt59 x;", &[("t.h", &types)], |_, layout| layout.clone());
    assert!(layout.entries.is_empty() && layout.problems[0].message.contains("entries a file"));
}

#[test]
fn packing_does_not_hold_back_a_field_of_no_bits() {
    let text =
        "#pragma pack(1)\nstruct s { char a; char : 0 __attribute__((aligned(8))); char b; };";
    check_with(&[], &[(text, "s@0+9 a@0+1 (@8+0) b@8+1")]);
}

#[test]
fn a_pointer_can_be_marked_as_short() {
    let text = "struct s { void *__ptr32 a; char *__ptr32 *b; char **const __ptr32 c; };";
    check_with(&[], &[(text, "s@0+24 a@0+4 b@8+8 c@16+4")]);
}

#[test]
fn comments_describe() {
    let text = "/*******\n * Banner\n *******/\nstruct s {\n  // The number\n  int a;\n  int b; /**< In cents */\n  /* int old; */\n  int c;\n};";
    let found = with(text, |input, layout| C.descriptions(input, layout));
    assert_eq!(found, [(1, "The number".into()), (2, "In cents".into())]);
}

#[test]
fn only_c_is_recognised() {
    for text in [
        "#include <stdio.h>\n",
        "typedef struct { x_t a; } b;",
        "char name[3];",
        "#ifndef A\nstruct a { int b; };",
    ] {
        assert_eq!(C.recognise(text), Likeness::Sure, "{text}");
    }
    for text in [
        "# Title\nint a;",
        "#!/bin/sh\nexit;",
        "CREATE TABLE t (a int);",
        "struct A { b: u8 }\nuse c;",
        "long ago, we went; and did",
        "#INCLUDE \"A.cob\"",
    ] {
        assert_ne!(C.recognise(text), Likeness::Sure, "{text}");
    }
}
