use super::*;

const MEMBERS: Files = &[
    ("PLAIN", "05 A PIC X."),
    ("TWO", "05 A PIC X.\n|      * between\n05 B PIC 9."),
    ("TAG", "05 :T:-A PIC X(:N:).\n05 B-:T: PIC X."),
    ("PAREN", "05 (T)-A PIC X."),
    ("PARTS", "05 IN-A-IN PIC X.\n05 MAIN-B PIC X."),
    ("TEXT", "05 A PIC X(5) VALUE 'A B'."),
    ("SPLIT", "05 A PIC X\n    VALUE SPACE."),
    ("OUTER", "05 O PIC X.\nCOPY PLAIN."),
    ("INNER", "05 O PIC X.\nCOPY PLAIN REPLACING A BY I."),
    ("MOVES", "MOVE A OF B TO C (1)."),
    ("EMPTY", ""),
    ("SELF", "COPY LOOP."),
    ("LOOP", "COPY SELF."),
];

/// A program's text, and its words once expanded.
const CASES: &[(&str, &str)] = &[
    ("COPY PLAIN.", "05 A PIC X."),
    ("copy PLAIN.", "05 A PIC X."),
    ("COPY 'PLAIN'.", "05 A PIC X."),
    ("COPY \"PLAIN.cpy\".", "05 A PIC X."),
    ("COPY PLAIN SUPPRESS.", "05 A PIC X."),
    ("COPY\n    PLAIN\n    .", "05 A PIC X."),
    ("01 R. COPY PLAIN. 05 Z PIC X.", "01 R. 05 A PIC X. 05 Z PIC X."),
    ("COPY PLAIN. COPY PLAIN.", "05 A PIC X. 05 A PIC X."),
    ("COPY EMPTY. 05 Z PIC X.", "05 Z PIC X."),
    ("COPY OUTER.", "05 O PIC X. 05 A PIC X."),
    ("|      *COPY PLAIN.\n05 Z PIC X. *> COPY PLAIN.", "05 Z PIC X."),
    ("05 Z PIC X VALUE 'COPY PLAIN.'.", "05 Z PIC X VALUE 'COPY PLAIN.'."),
    ("COPY PLAIN REPLACING A BY B.", "05 B PIC X."),
    ("COPY PLAIN REPLACING a BY B.", "05 B PIC X."),
    ("COPY PLAIN REPLACING ==05== BY ==10==.", "10 A PIC X."),
    ("COPY PLAIN REPLACING ==PIC X== BY ==PIC 9(4) COMP==.", "05 A PIC 9(4) COMP."),
    ("COPY PLAIN REPLACING ==A== BY ====.", "05 PIC X."),
    ("COPY PLAIN REPLACING ==X.== BY ==X. 05 N PIC 9.==.", "05 A PIC X. 05 N PIC 9."),
    ("COPY PLAIN REPLACING ==A\n    PIC== BY ==B\n    PICTURE==.", "05 B PICTURE X."),
    ("COPY TWO REPLACING A BY B B BY A.", "05 B PIC X. 05 A PIC 9."),
    ("COPY TWO REPLACING A BY C A BY D.", "05 C PIC X. 05 B PIC 9."),
    ("COPY TWO REPLACING ==A== BY ==C==, ==B== BY ==D==.", "05 C PIC X. 05 D PIC 9."),
    ("COPY TAG REPLACING ==:T:== BY ==WS== ==:N:== BY ==8==.", "05 WS-A PIC X(8). 05 B-WS PIC X."),
    ("COPY PAREN REPLACING ==(T)== BY ==WS==.", "05 WS-A PIC X."),
    ("COPY PARTS REPLACING ==IN== BY ==OUT==.", "05 IN-A-IN PIC X. 05 MAIN-B PIC X."),
    ("COPY PARTS REPLACING LEADING ==IN== BY ==OUT==.", "05 OUT-A-IN PIC X. 05 MAIN-B PIC X."),
    ("COPY PARTS REPLACING TRAILING ==IN== BY ==OUT==.", "05 IN-A-OUT PIC X. 05 MAIN-B PIC X."),
    ("COPY PARTS REPLACING LEADING ==IN-== BY ====.", "05 A-IN PIC X. 05 MAIN-B PIC X."),
    ("COPY TEXT REPLACING A BY Z.", "05 Z PIC X(5) VALUE 'A B'."),
    ("COPY TEXT REPLACING 'A B' BY 'C'.", "05 A PIC X(5) VALUE 'C'."),
    ("COPY TEXT REPLACING ==5== BY ==7==.", "05 A PIC X(7) VALUE 'A B'."),
    ("COPY SPLIT REPLACING ==X VALUE SPACE== BY ==9==.", "05 A PIC 9."),
    ("COPY MOVES REPLACING A OF B BY D.", "MOVE D TO C (1)."),
    ("COPY OUTER REPLACING A BY B.", "05 O PIC X. 05 B PIC X."),
    ("COPY INNER REPLACING O BY P.", "05 P PIC X. 05 I PIC X."),
    ("COPY PLAIN REPLACING A BY B.\n05 A PIC 9.", "05 B PIC X. 05 A PIC 9."),
    ("REPLACE ==A== BY ==B==.\n05 A PIC X.\nREPLACE OFF.\n05 A PIC 9.", "05 B PIC X. 05 A PIC 9."),
    ("REPLACE ==A== BY ==B==.\nCOPY PLAIN.", "05 B PIC X."),
    ("REPLACE ==A== BY ==B==.\nREPLACE ==C== BY ==D==.\nMOVE A TO C.", "MOVE A TO D."),
    (
        "REPLACE ==A== BY ==B==.\nREPLACE ALSO ==C== BY ==D==.\nMOVE A TO C.\nREPLACE LAST OFF.\nMOVE A TO C.",
        "MOVE B TO D. MOVE B TO C.",
    ),
    (
        "COPY TEXT REPLACING A BY A-NAME-OF-THIRTY-CHARACTERS-XX\n ==VALUE== BY ==USAGE IS DISPLAY JUSTIFIED RIGHT VALUE IS==.",
        "05 A-NAME-OF-THIRTY-CHARACTERS-XX PIC X(5) USAGE IS DISPLAY JUSTIFIED RIGHT VALUE IS 'A B'.",
    ),
];

fn expanded(program: &str) -> Result<String> {
    let expansion = with_input(&fixed(program), MEMBERS, |input, _| Cobol.expand(input))?;
    Ok(expansion.lines.iter().map(|line| format!("{}\n", line.text)).collect())
}

fn words<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ").replace(" .", ".")
}

#[test]
fn expands_by_the_rules() {
    for (program, expected) in CASES {
        let text = expanded(program).unwrap();
        let code = text.lines().filter(|line| !line.starts_with("      *"));
        assert_eq!(words(code.filter_map(|line| line.split("*>").next())), *expected, "{program}");
        assert_inside_margins(&text);
    }
}

#[test]
#[ignore = "needs cobc"]
fn expands_as_cobc_does() {
    let preprocessed =
        |text: &str| words(cobc("-E", text, MEMBERS).lines().filter(|line| !line.starts_with('#')));
    let pairs = CASES.iter().map(|(program, _)| {
        (program, preprocessed(&expanded(program).unwrap()), preprocessed(&fixed(program)))
    });
    let wrong: Vec<_> = pairs.filter(|(_, ours, theirs)| ours != theirs).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn expansion_keeps_what_it_does_not_change() {
    let program = "|000100* note\n|000200 01  R.   *> why\n|\n    COPY TWO.\n    EXEC SQL INCLUDE SQLCA END-EXEC.\n    CALL 'P' USING A, B.";
    let expected = program.replace("    COPY TWO.", MEMBERS[1].1);
    assert_eq!(expanded(program).unwrap(), fixed(&expected));
    let expansion =
        with_input(&fixed("01 R.\nCOPY OUTER."), MEMBERS, |input, _| Cobol.expand(input)).unwrap();
    assert_eq!(
        expansion.lines.iter().map(|line| (line.file, line.line)).collect::<Vec<_>>(),
        [(0, 1), (1, 1), (2, 1)]
    );
}

#[test]
fn layouts_include_members() {
    for (program, expected) in [
        ("01 R.\nCOPY TWO REPLACING A BY C.\n05 Z PIC X.", "R 0+3, C 0+1, B 1+1, Z* 2+1"),
        ("01 R.\nEXEC SQL INCLUDE PLAIN END-EXEC\n#INCLUDE \"PLAIN.cpy\"", "R 0+2, A 0+1, A 1+1"),
        (
            "01 R.\n05 Y PIC X.\nCOPY GONE.\n05 Z PIC X.\n01 S PIC X.",
            "R 0+?, Y* 0+1, Z* ?+1, S* 0+1, !3",
        ),
        ("01 R.\n05 Y PIC X.\nCOPY DFHAID.", "R 0+1, Y* 0+1"),
        ("REPLACE ==:T:== BY ==WS== ==N== BY ==4==.\n01 :T:-A PIC X(N).", ":T:-A* 0+4"),
        ("\nCOPY PLAIN REPLACING X BY Q.", "!2"),
    ] {
        assert_eq!(
            with_input(&fixed(program), MEMBERS, |_, layout| summary(layout)),
            expected,
            "{program}"
        );
    }
    with_input(&fixed("COPY OUTER."), MEMBERS, |_, layout| {
        assert_eq!(layout.members, [Path::new("OUTER"), Path::new("PLAIN")]);
        assert_eq!(
            layout.entries.iter().map(|entry| entry.member).collect::<Vec<_>>(),
            [Some(0), Some(1)]
        );
    });
}

#[test]
fn says_why_it_cannot_expand() {
    for (program, expected) in [
        ("COPY GONE.", "MAIN:1: GONE is not there"),
        ("COPY SELF.", "MAIN -> SELF -> LOOP -> SELF"),
        ("COPY PLAIN REPLACING ==A BY B.", "closing =="),
        ("COPY.", "names no member"),
    ] {
        let message = expanded(program).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn lists_include_statements() {
    let program = "COPY A OF LIB.\n|      *COPY B.\nDISPLAY 'COPY C.'\nEXEC SQL\n INCLUDE SQLCA\nEND-EXEC\n#INCLUDE \"d.cpy\".";
    let found = with_input(&fixed(program), &[], |input, _| Cobol.includes(input));
    let found: Vec<_> = found
        .iter()
        .map(|one| (one.line, &*one.member, one.library.as_deref(), one.is_system))
        .collect();
    assert_eq!(
        found,
        [(1, "A", Some("LIB"), false), (4, "SQLCA", None, true), (7, "d.cpy", None, false)]
    );
}
