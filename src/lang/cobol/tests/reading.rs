use super::*;
use crate::lang::Likeness;
use crate::model::Columns;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let found: Vec<_> = cases
        .iter()
        .map(|(text, _)| (*text, with_input(&fixed(text), &[], |_, layout| summary(layout))))
        .collect();
    let wrong: Vec<_> = found.iter().zip(cases).filter(|(found, case)| found.1 != case.1).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn lays_out_storage() {
    check(&[
        ("01 R.\n 05 A PIC X(3).\n 05 B PIC S9(5)V99 COMP-3.", "R 0+7, A* 0+3, B* 3+4"),
        ("05 A PIC 9 COMP. 05 B COMP-2. 05 C POINTER.", "A* 0+2, B* 2+8, C* 10+4"),
        ("01 R COMP-1.\n 05 A.\n 05 B.", "R 0+8, A* 0+4, B* 4+4"),
        ("01 R SIGN LEADING SEPARATE.\n 05 A PIC S9.\n 05 B PIC 9.", "R 0+3, A* 0+2, B* 2+1"),
        ("05 A PIC N(2). 05 B PIC G(2) DISPLAY-1. 05 C PIC U(2).", "A* 0+4, B* 4+4, C* 8+8"),
        ("05 A PIC 9(3) NATIONAL. 05 B PIC +9.9E+99.", "A* 0+6, B* 6+8"),
        ("05 A PIC 9(5) COMP-X. 05 B PIC 9(4) COMP-6.", "A* 0+3, B* 3+2"),
        (
            "01 R.\n 05 A PIC X.\n 05 T OCCURS 3.\n  10 B PIC 9(18) COMP SYNC.\n  10 C PIC X.",
            "R 0+37, A* 0+1, T 1+12, B* 4+8, C* 12+1",
        ),
        ("05 A PIC XX.\n05 B REDEFINES A PIC X(5).\n05 C PIC X.", "A* 0+2, B* 0+5, C* 5+1"),
        (
            "01 R.\n 05 A PIC X.\n 05 B PIC XX.\n66 C RENAMES A THRU B.\n77 D PIC X.",
            "R 0+3, A* 0+1, B* 1+2, C 0+3, D* 0+1",
        ),
        ("78 N VALUE 2 * (1 + 2).\n01 A PIC X(N) OCCURS N.", "N ?+?, A* 0+6"),
        ("01 A PIC X(4).\n01 N PIC 9 VALUE LENGTH OF A.", "A* 0+4, N* 0+1"),
        ("05 A PIC X(MAX-LEN).\n05 B PIC X(:N:).\n05 C PIC X.", "A* 0+?, B* ?+?, C* ?+1"),
        (
            "05 V.\n 49 V-LEN PIC S9(4) COMP.\n 49 V-TEXT PIC X(9).",
            "V* 0+11, V-LEN 0+2, V-TEXT 2+9",
        ),
        ("05 A USAGE SQL TYPE IS CLOB(1K).", "A* 0+1028"),
        (
            "01 T TYPEDEF.\n 05 A PIC XX.\n01 R.\n 05 B PIC X.\n 05 C TYPE TO T.",
            "T 0+2, A* 0+2, R 0+3, B* 0+1, C 1+2, A 1+2",
        ),
    ]);
}

#[test]
fn reads_the_reference_format() {
    check(&[
        ("05 LONG-\n|      -    NAME PIC X(1\n|      -    0).", "LONG-NAME* 0+10"),
        (
            "05 A PIC X.\n|      D    05 B PIC X.\n    EJECT\n05 C PIC X. *> 05 D PIC X.",
            "A* 0+1, C* 1+1",
        ),
        ("05 A PIC X.\n>>SOURCE FREE\n|05 B PIC X.", "A* 0+1, B* 1+1"),
        ("|01 R.\n    05 A PIC X.\n    05 B PIC X.", "R 0+2, A* 0+1, B* 1+1"),
        (
            "01 R.\n|\t\t     05  A                                       PIC X(25).",
            "R 0+25, A* 0+25",
        ),
        ("05 :T:-A PIC X. 05 (T)-B PIC X. 05 'T'-C PIC X.", ":T:-A* 0+1, (T)-B* 1+1, 'T'-C* 2+1"),
        ("05 DATE PIC X, VALUE 'A'; JUST. 05 PIC X.", "DATE* 0+1,  1+1"),
        (
            "05 A PIC 99.\n 88 B VALUE 1\n   2 THRU\n   9.\n05 C OCCURS\n  2 TIMES PIC X.",
            "A* 0+2, B ?+?, C* 2+1",
        ),
        ("EXEC SQL DECLARE S.T TABLE\n(A CHAR(1)) END-EXEC.\n01 A PIC X.", "A* 0+1"),
        ("FIRST-STEP.\n    ADD\n    1 TO A.\nLAST-STEP.\n    EXIT.", ""),
        ("|MOVE 0 TO A\n|CALL 'B' USING A", ""),
        (
            "ID DIVISION.\nPROGRAM-ID. P.\nAUTHOR. O'COPY.\nDATA DIVISION.\nFILE SECTION.\nFD F RECORD\n 80 CHARACTERS.\n01 A PIC X.\nSCREEN SECTION.\n01 S PIC X.\nPROCEDURE DIVISION.\n10 SECTION.",
            "A* 0+1",
        ),
    ]);
}

#[test]
fn an_unreadable_entry_leaves_its_neighbours_alone() {
    check(&[
        ("05 A PIC X.\n05 CST-NAME\n05 B PIC X.", "A* 0+1, B* ?+1, !2"),
        ("05 A PIC X.\n05 CST-NAME.\n05 B PIC X.", "A* 0+1, B* ?+1, !2"),
        ("05 A PIC X.\nCST-NAME\n05 B PIC X.", "A* 0+1, B* 1+1, !2"),
        ("05 A PIC X.\n|05 CST-NAME\n05 B PIC X.", "A* 0+1, B* ?+1, !2"),
        ("05 A PIC X.\n|05 CST-NAME.\n05 B PIC X.", "A* 0+1, B* ?+1, !2"),
        ("05 A PIC\n05 B PIC X.", "B* ?+1, !1"),
        ("05 A PIC X(2)\n05 B PIC X.", "A 0+2, B* 2+1, !1"),
        ("05 A PIC X VALUE 'A.\n05 B PIC X.", "B* ?+1, !1"),
        ("01 A PIC Q.\n01 B PIC X COMP-3.\n01 C PIC X.", "C* 0+1, !1, !2"),
    ]);
}

#[test]
fn problems_say_why() {
    let deep = format!("|78 N VALUE {}1{}.", "(".repeat(129), ")".repeat(129));
    for (text, expected) in [
        (&*format!("05 A {:>64}", "PIC X(25)."), "cut off by column 72"),
        ("05 A OCCURS 999999999.\n10 B OCCURS 999999999 PIC X(999999999).", "limit of 8 PiB"),
        ("05 A OCCURS 99999999999999999999999 PIC X.", "limit of 8 PiB"),
        ("05 A PIC X(99999999999999999999).", "limit of 999999999 positions"),
        ("05 A PIC 9(39).", "limit of 38 digits"),
        ("50 A PIC X.", "limit is 49 levels"),
        ("129 A PIC X.", "limit is 49 levels"),
        (&deep, "limit of 128 nested parentheses"),
    ] {
        let problems = with_input(&fixed(text), &[], |_, layout| layout.problems.clone());
        assert!(
            problems.first().is_some_and(|first| first.message.contains(expected)),
            "{text}: {problems:?}"
        );
    }
}

#[test]
fn a_line_being_typed_does_not_change_the_format() {
    for text in ["|05 CST-NAME\n05 A PIC X.", "01 R.\n|05 CST-NAME.", "|CST"] {
        with_input(&fixed(text), &[], |_, layout| {
            assert_eq!(layout.margins.columns, Columns::FIXED, "{text}")
        });
    }
}

#[test]
fn types_are_equal_when_they_mean_the_same() {
    let meaning =
        |clauses: &str| Cobol.read_declaration(&format!("05 A {clauses}")).unwrap().data_type;
    let kinds: &[&[&str]] = &[
        &["PIC X(3)", "PICTURE IS XXX.", "pic x(003) value 'A'"],
        &["PIC A(3)"],
        &["PIC S9(4) COMP", "BINARY PIC S9999", "PIC S9(4) USAGE IS COMPUTATIONAL-4"],
        &["PIC S9(4) COMP-5", "BINARY-SHORT"],
        &["PIC S9(4) COMP-3", "PIC S9(4)V PACKED-DECIMAL"],
        &["PIC S9(4)", "PIC S9(4) DISPLAY SIGN TRAILING"],
        &["PIC S9(4) LEADING SEPARATE"],
        &["PIC ZZ9.99-", "pic z(2)9.9(2)-"],
        &["PIC Z99.99-"],
        &["comp-2.", "FLOAT-LONG"],
    ];
    for (one, kind) in kinds.iter().enumerate() {
        for (other, spellings) in kinds.iter().enumerate() {
            spellings.iter().for_each(|spelling| {
                assert_eq!(meaning(kind[0]) == meaning(spelling), one == other, "{spelling}")
            });
        }
    }
    let edited = meaning("PIC $$,$$9.99CR");
    assert_eq!((edited.length, edited.scale, edited.signed), (Some(6), 2, true));
}

#[test]
fn recognises_cobol_alone() {
    for (head, is_sure) in [
        ("       01 R.\n           05 A PIC X.\n", true),
        ("identification division.\n", true),
        ("           IF A = B\n              EXIT\n           END-IF.\n", true),
        ("           88 OK VALUE 'Y'.\n", true),
        (" DCL 1 R,\n   2 A PIC '999',\n   2 B CHAR(3);\n", false),
        ("Take 5 pictures.\n10 people came.\nCopy this down.\n", false),
        ("//JOB1 JOB\n//SYSIN DD *\n       01 A PIC X.\n", false),
        ("MAP1    DFHMSD TYPE=MAP,LANG=COBOL\nA  DFHMDF POS=(1,1),PICIN='99.9'\n", false),
    ] {
        assert_eq!(Cobol.recognise(head) == Likeness::Sure, is_sure, "{head}");
    }
}

#[test]
fn describes_entries_by_their_comments() {
    let text = "|      * Copyright 1987\n01 R.\n|      *-------\n|      * Name on\n|      * the card\n 05 A PIC X.\n\
        |      *05 OLD PIC X.\n 05 B PIC X.\n 05 C PIC X. *> In cents";
    let found = with_input(&fixed(text), &[], |input, layout| Cobol.descriptions(input, layout));
    assert_eq!(found, [(1, "Name on the card".to_owned()), (3, "In cents".to_owned())]);
}

#[test]
fn a_file_reads_the_same_after_any_other() {
    let record = "01 R.\n05 A PIC 99 COMP.\n05 B PIC 9,99.\n05 C PIC 9.";
    let program = format!(
        "ENVIRONMENT DIVISION.\nSPECIAL-NAMES. DECIMAL-POINT IS COMMA.\nDATA DIVISION.\n{record}"
    );
    let read = |&(text, dialect): &(&str, &str)| {
        let source = Source::new(fixed(text));
        let settings = ReadSettings { dialect: dialect.parse().ok(), ..ReadSettings::default() };
        let (path, members) = (Path::new("MAIN"), &InMemory(&[]));
        Cobol.read(&Input { path, source: &source, settings: &settings, members })
    };
    for file in &[(record, "ibm"), (&program, "ibm"), (record, "ibm"), (record, "gnucobol")] {
        let alone = std::thread::scope(|scope| scope.spawn(|| read(file)).join().unwrap());
        assert_eq!(read(file), alone);
    }
}
