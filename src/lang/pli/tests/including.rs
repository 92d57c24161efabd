use super::*;
use crate::model::Result;

const LIBRARY: &[(&str, &str)] = &[
    ("ADDR", " 2 CITY CHAR(20),\n"),
    ("REST", " %INCLUDE ADDR;\n 2 ZIP PIC '(5)9';\n"),
    ("LOOP", " %INCLUDE LOOP;\n"),
    ("ONCE", " %XINCLUDE ONCE;\n DCL P PTR;\n"),
    ("BAD", "\n 2 A CHR(1),\n"),
    ("WIDE", "DCL WIDE CHAR(1) /* a comment that runs far beyond the seventy-second column */;\n"),
];

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(with_library(text, LIBRARY, |_, layout| outline(layout)), expected);
}

fn expanded(text: &str) -> Result<String> {
    let expansion = with_library(text, LIBRARY, |input, _| Pli.expand(input))?;
    Ok(expansion.lines.iter().map(|it| format!("{}:{}{}\n", it.file, it.line, it.text)).collect())
}

#[test]
fn lists_the_statements() {
    let text = " % include A, LIB(B), 'c.inc'; /* %INCLUDE X; */ S = '%INCLUDE Y;';\n EXEC SQL INCLUDE SQLCA;";
    let found = with(text, |input, _| Pli.includes(input));
    let found: Vec<_> = found
        .iter()
        .map(|it| (it.line, &*it.member, it.library.as_deref(), it.is_system))
        .collect();
    let expected = [
        (1, "A", None, false),
        (1, "B", Some("LIB"), false),
        (1, "c.inc", None, false),
        (2, "SQLCA", None, true),
    ];
    assert_eq!(found, expected);
}

#[test]
fn layouts_hold_the_members() {
    let text = " DCL 1 S, 2 ID CHAR(2), %INCLUDE REST;\n DCL Q PTR;";
    check(text, "S@0+27 ID@0+2 CITY@2+20 ZIP@22+5 Q@0+4");
    with_library(text, LIBRARY, |_, layout| {
        let places: Vec<_> = layout.entries.iter().map(|it| (it.member, it.is_item)).collect();
        assert_eq!(places[1..4], [(None, true), (Some(1), false), (Some(0), false)]);
    });
    check(" %XINCLUDE ONCE; %XINCLUDE ONCE; EXEC SQL INCLUDE SQLCA;", "P@0+4");
    check(" EXEC SQL INCLUDE ONCE;", "P@0+4");
    check(" DCL 1 S, 2 A PTR,\n %INCLUDE GONE;\n 2 B PTR;", "S@0+? A@0+4 B@?+4 !2");
    check(" DCL 1 S, %INCLUDE GONE;\n X = 1; DCL B PTR;", "S@0+? B@0+4 !1");
    check(" %INCLUDE LOOP;", "!1");
    let problems = with_library(" DCL 1 S, %INCLUDE BAD;;", LIBRARY, |_, it| it.problems.clone());
    assert_eq!(problems[0].message, "BAD:2: CHR is not an attribute");
}

#[test]
fn expands_inside_the_margins() {
    let check = |text, expected| assert_eq!(expanded(text).unwrap(), expected);
    check(
        " DCL 1 S, %INCLUDE REST; /* s */\n\n %INCLUDE DFHAID;\n",
        "0:1 DCL 1 S,\n2:1 2 CITY CHAR(20),\n1:2 2 ZIP PIC '(5)9';\n0:1                         /* s */\n0:2\n0:3 %INCLUDE DFHAID;\n",
    );
    check(" %IF A %THEN %XINCLUDE ONCE;", "0:1 %IF A %THEN\n0:1 %DO;\n1:2 DCL P PTR;\n0:1 %END;\n");
    check(
        " %INCLUDE WIDE;",
        "1:1 DCL WIDE CHAR(1) /* a comment that runs far beyond the seventy-second\n1:1     column */;\n",
    );
    assert!(expanded(" %INCLUDE LOOP;").unwrap_err().message.contains("MAIN -> LOOP -> LOOP"));
    assert!(expanded("\n %INCLUDE GONE;").unwrap_err().message.starts_with("MAIN:2: "));
}
