use super::*;
use crate::lang::{Change, LineContent, Target};

const TEXT: &str = "05 N PIC X(35).";
const VARYING: &str = "05 N. 49 N-LEN PIC S9(4) COMP. 49 N-TEXT PIC X(35).";

/// Each case is a file, a line, a new name, a declaration, and the file after the hot key.
#[track_caller]
fn check(cases: &[(&str, u32, &str, &str, &str)]) {
    let mut wrong = String::new();
    for &(text, line, name, declaration, expected) in cases {
        let text = fixed(text);
        let edited = with_input(&text, &[], |input, layout| {
            let target = match Cobol.line_content(input, layout, line) {
                LineContent::Item(index) => Target::Item(index),
                LineContent::Blank | LineContent::Partial(_) => Target::Line(line),
                LineContent::Other => panic!("line {line} is not for a declaration:\n{text}"),
            };
            let change = Change {
                name: Some(name).filter(|name| !name.is_empty()),
                declaration: Some(declaration).filter(|text| !text.is_empty()),
            };
            Cobol.rewrite(input, layout, target, change).unwrap().apply(&text)
        });
        let has_problems = with_input(&edited, &[], |_, layout| !layout.problems.is_empty());
        if edited != fixed(expected) || has_problems {
            wrong += &format!("from\n{text}came\n{edited}and not\n{}\n", fixed(expected));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn tells_what_is_on_a_line() {
    let partial = || LineContent::Partial("CST-NAME".into());
    for (line, expected) in [
        ("    05 CST-NAME", partial()),
        ("    05 CST-NAME.", partial()),
        ("    CST-NAME", partial()),
        ("|05 CST-NAME", partial()),
        ("|CST-NAME", partial()),
        ("|CST", LineContent::Partial("CST".into())),
        ("|05 CST", LineContent::Partial("CST".into())),
        ("|", LineContent::Blank),
        ("|000100", LineContent::Blank),
        ("    05", LineContent::Blank),
        ("    05 C PIC X.", LineContent::Item(2)),
        ("    05 FILLER PIC X.", LineContent::Other),
        ("       88 C VALUE 'Y'.", LineContent::Other),
        ("|      * note", LineContent::Other),
    ] {
        let text = fixed(&format!("01 R.\n    05 A PIC X.\n{line}\n    05 B PIC X."));
        assert_eq!(
            with_input(&text, &[], |input, layout| Cobol.line_content(input, layout, 3)),
            expected,
            "{line}"
        );
    }
}

#[test]
fn completes_a_line() {
    let after = "01 R.\n    05 CUST-NAME PIC X(35).\n    05 B PIC X.";
    check(&[
        ("01 R.\n    05 CST-NAME\n    05 B PIC X.", 2, "CUST-NAME", TEXT, after),
        ("01 R.\n    05 CST-NAME.\n    05 B PIC X.", 2, "CUST-NAME", TEXT, after),
        ("01 R.\n|05 CST-NAME\n    05 B PIC X.", 2, "CUST-NAME", TEXT, after),
        ("01 R.\n|cst\n    05 B PIC X.", 2, "CUST-NAME", TEXT, after),
        ("01 R.\n|\n    05 B PIC X.", 2, "CUST-NAME", TEXT, after),
        ("01 R.", 2, "A", TEXT, "01 R.\n    05 A PIC X(35)."),
        ("", 1, "A", TEXT, "    05 A PIC X(35)."),
        ("  10 B pic x.\n|", 2, "A", TEXT, "  10 B pic x.\n  10 A pic x(35)."),
        ("  10  CST OCCURS 3 *> note", 1, "A", TEXT, "  10  A PIC X(35) OCCURS 3. *> note"),
        ("05 CST      PIC X(3)", 1, "A", TEXT, "05 A        PIC X(35)."),
        ("05 CST\n    VALUE SPACES.", 1, "A", TEXT, "05 A PIC X(35)\n    VALUE SPACES."),
        ("05 CST", 1, "A", VARYING, "05 A.\n   49 A-LEN PIC S9(4) COMP.\n   49 A-TEXT PIC X(35)."),
        (
            "01 R COMP.\n 05 B PIC 9.\n 05 CST",
            3,
            "A",
            TEXT,
            "01 R COMP.\n 05 B PIC 9.\n 05 A PIC X(35) USAGE DISPLAY.",
        ),
    ]);
}

#[test]
fn changes_an_item() {
    let packed = "05 N PIC S9(9)V99 COMP-3.";
    let pair = "05 A.\n   49 A-LEN PIC S9(4) COMP.\n   49 A-TEXT PIC X(35).";
    let labelled = |code: &str| format!("|000100     {code:<61}CHG00001");
    check(&[
        (
            "05 CST-NAME     PIC X(3) VALUE 'A'.",
            1,
            "CUST-NAME",
            TEXT,
            "05 CUST-NAME    PIC X(35) VALUE 'A'.",
        ),
        ("05 a picture is x.", 1, "", packed, "05 a picture is s9(9)v99 comp-3."),
        ("05 A COMP PIC 9 OCCURS 2.", 1, "", TEXT, "05 A      PIC X(35) OCCURS 2."),
        ("05 A PIC S9\n     SIGN LEADING.", 2, "", TEXT, "05 A PIC X(35)."),
        ("05 A COMP-2.", 1, "", packed, "05 A PIC S9(9)V99 COMP-3."),
        ("05 A PIC X.", 1, "", "05 N COMP-2.", "05 A COMP-2."),
        (
            "01 R COMP-3.\n 05 A PIC 9.",
            2,
            "",
            "05 N PIC 9(4).",
            "01 R COMP-3.\n 05 A PIC 9(4) USAGE DISPLAY.",
        ),
        (
            "01 R SIGN LEADING.\n 05 A PIC S9.",
            2,
            "",
            "05 N PIC S99.",
            "01 R SIGN LEADING.\n 05 A PIC S99 SIGN TRAILING.",
        ),
        (&labelled("05 A PIC X."), 1, "", TEXT, &labelled("05 A PIC X(35).")),
        (&format!("05 A {:>60}", "PIC X."), 1, "", TEXT, &format!("05 A {:>60}", "PIC X(35).")),
        (
            "                      05 A PIC 9 OCCURS 12 TIMES.",
            1,
            "CUST-LAST-PAYMENT-AMT",
            packed,
            "                      05 CUST-LAST-PAYMENT-AMT PIC S9(9)V99\n                          COMP-3 OCCURS 12 TIMES.",
        ),
        (
            "05 A PIC X.\n05 B REDEFINES A PIC 9.",
            1,
            "C",
            "",
            "05 C PIC X.\n05 B REDEFINES C PIC 9.",
        ),
        ("05 A PIC X.", 1, "", VARYING, pair),
        (pair, 3, "", TEXT, "05 A PIC X(35)."),
        (&pair.replace("35", "9").replace('A', "B"), 1, "A", VARYING, pair),
    ]);
}

#[test]
fn a_continued_literal_keeps_its_value() {
    let text = fixed("05 A PIC X(70).\n 88 B VALUE 'ONE\n|      -    'TWO'.");
    let value = |text: &str| with_input(text, &[], |_, layout| layout.entries[1].notes.clone());
    let renamed = with_input(&text, &[], |input, layout| {
        Cobol.rename(input, layout, &[(1, "B-IS-LONGER".into())])
    })
    .unwrap();
    assert!(renamed.contains("B-IS-LONGER"));
    assert_eq!(value(&renamed), value(&text));
}

#[test]
fn renaming_follows_references() {
    let text = |count: &str, key: &str| {
        fixed(&format!(
            "01 R.\n 05 G.\n  10 {count} PIC 9.\n 05 H.\n  10 X PIC X.\n 05 T OCCURS 1 TO 5 DEPENDING ON {count} OF G\n      \
             ASCENDING KEY IS {key}.\n  10 {key} PIC X.\n  10 L REDEFINES {key} PIC 9.\n66 M RENAMES {count} IN G THRU X OF H."
        ))
    };
    let names = [(2, "Y".to_owned()), (6, "J".to_owned())];
    let renamed =
        with_input(&text("X", "K"), &[], |input, layout| Cobol.rename(input, layout, &names));
    assert_eq!(renamed.unwrap(), text("Y", "J"));
    let long = [(2, "A-VERY-LONG-NAME-FOR-THE-COUNT".to_owned())];
    assert_inside_margins(
        &with_input(&text("X", "K"), &[], |input, layout| Cobol.rename(input, layout, &long))
            .unwrap(),
    );
}
