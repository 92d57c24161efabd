use super::*;
use crate::lang::{Change, LineContent, Record, RecordCondition, RecordField, Target};
use crate::model::DataType;

const CHANGE: Change =
    Change { name: Some("CUST_NAME"), declaration: Some("5 CUST_NAME CHAR(35),") };

fn rewritten(text: &str, target: impl Fn(&Layout) -> Target) -> String {
    with(text, |input, layout| {
        Pli.rewrite(input, layout, target(layout), CHANGE).unwrap().apply(text)
    })
}

#[track_caller]
fn completes(text: &str, line: u32, expected: &str) {
    assert_eq!(rewritten(text, |_| Target::Line(line)), expected);
}

/// Changes the item named X.
#[track_caller]
fn changes(text: &str, expected: &str) {
    assert_eq!(rewritten(text, |layout| Target::Item(index_of(layout, "X"))), expected);
}

#[test]
fn tells_what_is_on_a_line() {
    let partial = |name: &str| LineContent::Partial(name.into());
    for (line, expected) in [
        ("", LineContent::Blank),
        ("  2", LineContent::Blank),
        ("  2 CHAR(3)", LineContent::Blank),
        ("  2 CST_NAME", partial("CST_NAME")),
        ("  2 CST_NAME,", partial("CST_NAME")),
        ("  2 CST-NAME CHAR(", partial("CST-NAME")),
        ("  cust_na", partial("cust_na")),
        ("  2 B CHAR(3),", LineContent::Item(2)),
        ("  2 FILLER CHAR(3),", LineContent::Other),
        ("  2 G, 3 * PTR,", LineContent::Other),
        ("  /* note */", LineContent::Other),
        ("  %PAGE;", LineContent::Other),
    ] {
        let text = format!(" DCL 1 S,\n  2 A PTR,\n{line}\n  2 Z PTR;\n");
        assert_eq!(
            with(&text, |input, layout| Pli.line_content(input, layout, 3)),
            expected,
            "{line}"
        );
    }
}

#[test]
fn completes_a_line() {
    let middle = |line: &str| format!(" DCL 1 S,\n   03 A PTR,\n{line}\n   03 Z PTR;\n");
    completes(&middle(""), 3, &middle("   03 CUST_NAME CHAR(35),"));
    completes(&middle("cst"), 3, &middle("   03 CUST_NAME CHAR(35),"));
    completes(&middle("    3 "), 3, &middle("    3 CUST_NAME CHAR(35),"));
    completes(&middle("  3 CST /* who */"), 3, &middle("  3 CUST_NAME CHAR(35), /* who */"));
    completes(&middle("  3 CST(2) INIT(''),"), 3, &middle("  3 CUST_NAME(2) CHAR(35) INIT(''),"));
    completes(&middle("  3 CST CHAR("), 3, &middle("  3 CUST_NAME CHAR(35),"));
    completes(&numbered(&middle("  3 CST")), 3, &numbered(&middle("  3 CUST_NAME CHAR(35),")));
    completes(" DCL 1 S,\n   2 A PTR;\n", 3, " DCL 1 S,\n   2 A PTR,\n   2 CUST_NAME CHAR(35);\n");
    completes(" DCL 1 S,\n\n", 2, " DCL 1 S,\n       5 CUST_NAME CHAR(35);\n");
    completes(" 2 A PTR,\n 2 CST\n", 2, " 2 A PTR,\n 2 CUST_NAME CHAR(35),\n");
    completes(" DCL A PTR;\n DCL CST\n", 2, " DCL A PTR;\n DCL CUST_NAME CHAR(35);\n");
    completes("", 1, " DCL CUST_NAME CHAR(35);\n");
}

#[test]
fn changes_a_declaration_and_nothing_else() {
    changes(
        " 2 X(3) BIN STATIC FIXED(15) INIT(0); /* a */",
        " 2 CUST_NAME(3) CHAR(35) STATIC INIT(0); /* a */",
    );
    changes(" 2 X           CHAR /* a */ (3) VAR,", " 2 CUST_NAME   CHAR(35) /* a */,");
    changes(" DCL X FIXED\n   DEC(5);\n", " DCL CUST_NAME CHAR(35)\n   ;\n");
    changes(&numbered(" 2 A PTR,\n 2 X PIC '9';"), &numbered(" 2 A PTR,\n 2 CUST_NAME CHAR(35);"));
    let literal = format!("INIT('{}');", "a b ".repeat(12));
    changes(
        &numbered(&format!(" 2 X CHAR(3) {literal}")),
        &(numbered(" 2 CUST_NAME CHAR(35)") + &format!("     {literal}\n")),
    );
}

#[test]
fn takes_one_name_out_of_a_list() {
    changes("  2 (X, B) CHAR(35);", "  2 (CUST_NAME, B) CHAR(35);");
    changes("  2 (X, B) PTR;", "  2 CUST_NAME CHAR(35),\n  2 B PTR;");
    changes("  2 (A, B, X) PTR UNAL;", "  2 (A, B) PTR UNAL,\n  2 CUST_NAME CHAR(35) UNAL;");
    changes("  2 (A, X, C, D) PTR,", "  2 A PTR,\n  2 CUST_NAME CHAR(35),\n  2 (C, D) PTR,");
    changes("  2 (A, X)(4) PTR;", "  2 (A) (4) PTR,\n  2 CUST_NAME(4) CHAR(35);");
    changes(" DCL (A, /* a */\n      X) PTR;", " DCL A PTR, /* a */\n      CUST_NAME CHAR(35);");
    let nested = rewritten("DCL ((A, X) FIXED, C FLOAT) BIN;", |_| Target::Item(1));
    assert_eq!(with(&nested, |_, layout| outline(layout)), "A@0+2 CUST_NAME@0+35 C@0+4");
}

#[test]
fn renames_references_too() {
    let rename = |text, names: &[(usize, &str)]| {
        let names: Vec<_> =
            names.iter().map(|(index, name)| (*index, (*name).to_owned())).collect();
        with(text, |input, layout| Pli.rename(input, layout, &names))
    };
    let text = "DCL 1 S, 2 N FIXED, 2 A(9 REFER(N)) PTR; /* S */\nDCL 1 T LIKE S, 1 U, 2 N PTR;\nT.N = U.N;\n";
    assert_eq!(
        rename(text, &[(0, "REC"), (1, "CNT")]).unwrap(),
        "DCL 1 REC, 2 CNT FIXED, 2 A(9 REFER(CNT)) PTR; /* S */\nDCL 1 T LIKE REC, 1 U, 2 N PTR;\nT.CNT = U.N;\n"
    );
    assert_eq!(rename("DCL CHAR CHAR(1);", &[(0, "C")]).unwrap(), "DCL C CHAR(1);");
    assert!(rename("DCL 1 S, 2 N PTR, 1 U, 2 N PTR;\nN = 1;", &[(1, "M")]).is_err());
    assert!(rename("DCL A PTR;", &[(0, "A; B")]).is_err());
}

#[test]
fn writes_a_record_in_which_descriptions_stay_comments() {
    let field = |name: &str, occurs, description: &str| RecordField {
        name: name.into(),
        declaration: format!("5 {name} char(2);"),
        data_type: DataType::text(2),
        occurs,
        description: description.into(),
        conditions: vec![RecordCondition { name: "OPEN".into(), values: vec!["*/".into()] }],
    };
    let long = format!("*/ DCL X PTR; /*/\n{}", "é".repeat(200));
    let fields = vec![field("CD", 1, "it's"), field("OLD_CD", 3, &long)];
    let record = Record { name: "REC".into(), key: vec!["CD".into()], fields, ..Record::default() };
    let text = Pli.write_record(&record).unwrap();
    assert!(text.lines().all(|line| line.starts_with(' ') && line.chars().count() <= 72), "{text}");
    assert_eq!(with(&text, |_, layout| outline(layout)), "REC@0+8 CD@0+2 OLD_CD@2+2*3");
}
