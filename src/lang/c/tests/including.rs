use super::*;

const LIBRARY: &[(&str, &str)] = &[
    (
        "types.h",
        "#ifndef T\n#define T\n#include \"once.h\"\ntypedef struct { char c[LEN]; } code_t;\nextern int theirs;\n#endif\n",
    ),
    ("once.h", "#pragma once\n#include \"types.h\"\n#define LEN 3\n"),
    ("fields.h", "short a;\n"),
    ("loop.h", "#include \"loop.h\"\n"),
    ("bad.h", "int 3;\n"),
];

#[test]
fn included_files_lend_types_but_no_items() {
    check_with(
        LIBRARY,
        &[
            (
                "#include \"types.h\"\n#include \"types.h\"\nstruct s { code_t k; int n; };",
                "s@0+8 k@0+3 (c@0+3) n@4+4",
            ),
            ("#define F \"fields.h\"\nstruct s {\n#include F\nint n; };", "s@0+8 (a@0+2) n@4+4"),
            ("EXEC SQL INCLUDE SQLCA;\nEXEC SQL INCLUDE 'once.h';\nchar x[LEN];", "x@0+3"),
            ("int a;\n#include \"bad.h\"\nint b;", "a@0+4 b@0+4 !2"),
        ],
    );
    with_library("#include \"types.h\"\ncode_t k;", LIBRARY, |_, layout| {
        assert_eq!((layout.entries[1].member, layout.entries[1].line), (Some(0), 4));
        assert_eq!(layout.members, [Path::new("types.h")]);
    });
}

#[test]
fn a_cycle_shows_its_chain() {
    with_library("#include \"loop.h\"\nint a;", LIBRARY, |input, layout| {
        for message in [&layout.problems[0].message, &C.expand(input).unwrap_err().message] {
            assert!(message.contains("main.h -> loop.h -> loop.h"), "{message}");
        }
        assert_eq!(layout.items().count(), 1);
    });
}

#[test]
fn statements_in_comments_and_literals_are_none() {
    let text = "/*\n#include \"a.h\" */\nchar *s = \"#include <b.h>\";\n#if 0\n#include \"c.h\"\n#else\n # include <sys/d.h>\n#endif\n#include \"e.h\" // e\n";
    let found = with(text, |input, _| C.includes(input));
    let found: Vec<_> =
        found.iter().map(|it| (it.line, it.member.as_str(), it.is_system)).collect();
    assert_eq!(found, [(7, "sys/d.h", true), (9, "e.h", false)]);
}

#[test]
fn an_expansion_means_the_same_and_knows_its_lines() {
    let text = "#include <stdio.h>\n#ifdef _WIN32\n#include \"win.h\"\n#include \"once.h\"\n#endif\n#include \"types.h\" /* a\nb */\n#include \"types.h\"\ncode_t k;\n";
    let expansion = with_library(text, LIBRARY, |input, _| C.expand(input)).unwrap();
    let lines: Vec<_> = expansion.lines.iter().map(|line| line.text.as_str()).collect();
    assert_eq!(lines[..3], ["#include <stdio.h>", "#ifdef _WIN32", "#include \"win.h\""]);
    let expected = "code_t@0+3 c@0+3 theirs@0+4 k@0+3 (c@0+3)";
    assert_eq!(with(&lines.join("\n"), |_, layout| outline(layout)), expected);
    let origin = |text: &str| {
        let line = expansion.lines.iter().find(|line| line.text == text).unwrap();
        (expansion.files[line.file].to_str().unwrap(), line.line)
    };
    assert_eq!(
        [origin("extern int theirs;"), origin("code_t k;")],
        [("types.h", 5), ("main.h", 9)]
    );
    let missing = with("\n#include \"gone.h\"", |input, _| C.expand(input)).unwrap_err();
    assert!(missing.message.starts_with("main.h:2: "), "{missing}");
}
