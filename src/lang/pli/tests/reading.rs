use super::*;
use crate::lang::Likeness;
use crate::model::{DataType, Storage};

#[track_caller]
fn check(text: &str, expected: &str) {
    with(text, |_, layout| assert_eq!(outline(layout), expected, "{:?}", layout.problems));
}

#[track_caller]
fn refuses(text: &str, message: &str) {
    with(text, |_, layout| {
        let first = layout.problems.first();
        assert!(first.is_some_and(|it| it.message.contains(message)), "{first:?}");
        assert!(layout.entries.len() <= 500_001);
    });
}

/// The shape of the worked example in IBM's Language Reference.
#[test]
fn maps_the_manuals_example() {
    check(
        "DCL 1 A ALIGNED, 2 B FIXED BIN(31),
           2 C, 3 D FLOAT DEC(14),
             3 E, 4 F ENTRY, 4 G, 5 H CHAR(2), 5 I FLOAT DEC(13), 4 J FIXED BIN(31,0),
             3 K CHAR(2), 3 L FIXED BIN(20,0),
           2 M, 3 N, 4 P FIXED BIN(15), 4 Q CHAR(5), 4 R FLOAT DEC(2),
             3 S, 4 T FLOAT DEC(15), 4 U BIT(3), 4 V CHAR(1), 3 W FIXED BIN(31),
           2 X PIC '$9V99';",
        "A@0+80 B@0+4 C@4+44 D@4+8 E@16+24 F@16+8 G@26+10 H@26+2 I@28+8 J@36+4 K@40+2 L@44+4 \
         M@48+28 N@48+12 P@48+2 Q@50+5 R@56+4 S@60+10 T@60+8 U@68+1 V@69+1 W@72+4 X@76+4",
    );
    check(
        "DCL 1 A UNION, 2 B, 3 C CHAR(1), 3 D FIXED BIN(31), 2 E, 3 F CHAR(2), 3 G FIXED BIN(31);",
        "A@0+8 B@3+5 C@3+1 D@4+4 E@2+6 F@2+2 G@4+4",
    );
}

#[test]
fn pads_only_where_shifting_cannot_help() {
    check("DCL 1 S, 2 A CHAR(1), 2 B FIXED BIN(31);", "S@0+5 A@0+1 B@1+4");
    check("DCL 1 S, 2 A PTR, 2 B CHAR(1), 2 C PTR;", "S@0+12 A@0+4 B@4+1 C@8+4");
    check("DCL 1 S UNAL, 2 A PTR, 2 B CHAR(1), 2 C PTR;", "S@0+9 A@0+4 B@4+1 C@5+4");
    check("DCL 1 S, 2 T(3), 3 A PTR, 3 B CHAR(1);", "S@0+24 T@0+8*3 A@0+4 B@4+1");
    check("DCL 1 S, 2 A(0:1,2) CHAR(3) VAR ALIGNED;", "S@0+24 A@0+6*4");
    check(
        "DCL 1 S, 2 (A, B) BIT(4), 2 C(16) BIT(1), 2 D CHAR;",
        "S@0+4 A@0+1 B@0+1 C@1+1*16 D@3+1",
    );
    check("DCL 1 S ALIGNED, 2 (A, B) BIT(4);", "S@0+2 A@0+1 B@1+1");
}

#[test]
fn sizes_each_type() {
    for (attributes, size) in [
        ("FIXED", 3),
        ("FIXED DEC(11,2)", 6),
        ("BIN FIXED(7)", 1),
        ("FIXED BIN(16) UNSIGNED", 2),
        ("FIXED BIN(16)", 4),
        ("FIXED(63) BINARY", 8),
        ("DEC(7)", 8),
        ("FLOAT BIN(109)", 16),
        ("COMPLEX FLOAT", 8),
        ("CHAR(9) VARZ", 10),
        ("BIT(9) VARYING", 4),
        ("GRAPHIC(4) VAR", 10),
        ("PIC '(3)Z,ZZ9V.99CR'", 12),
        ("PIC 'S99F(-4)'", 3),
        ("AREA(100)", 116),
        ("ENTRY(FIXED, CHAR(*)) VARIABLE", 8),
    ] {
        check(&format!("DCL X {attributes};"), &format!("X@0+{size}"));
    }
}

#[test]
fn compares_by_meaning() {
    let read = |text: &str| Pli.read_declaration(&format!("5 X {text}")).unwrap().data_type;
    assert_eq!(read("FIXED DEC(11,2),"), DataType::number(Storage::Packed, 11, 2, true));
    assert_eq!(read("PIC '(7)9V99'"), DataType::number(Storage::Display, 9, 2, false));
    assert_eq!(read("char(35);"), DataType::text(35));
    assert_eq!(read("BIN(15)"), DataType::float(4));
    for (bits, digits) in [(15, 4), (31, 9), (63, 18)] {
        assert_eq!(
            read(&format!("bin fixed({bits});")),
            DataType::number(Storage::Binary, digits, 0, true)
        );
    }
    assert_eq!(read("BIN FIXED(31)"), read("FIXED BINARY(31,0) STATIC INIT(0)"));
    assert_eq!(read("PIC 'ZZZZ9'"), read("picture '(4)z9'"));
    assert_ne!(read("FIXED BIN(20)"), read("FIXED BIN(31)"));
    assert_ne!(read("PIC 'S999'"), read("PIC '99T'"));
    for wrong in ["", "5 X", "5 (A, B) CHAR(1)", "5 X CHAR(N)", "5 X CHAR(1), 5 Y CHAR(1)"] {
        assert!(Pli.read_declaration(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn reads_lists_likes_and_types() {
    check("DCL ((A, B(2)) FIXED, C FLOAT) BIN;", "A@0+2 B@0+2*2 C@0+4");
    check("DCL 1 S, (2 A, 2 *) CHAR(2), 2 (C, D)(3) BIT(8);", "S@0+10 A@0+2 @2+2 C@4+1*3 D@7+1*3");
    check(
        "DCL 1 T LIKE S.M; DCL 1 S UNAL, 2 M(2), 3 A PTR, 3 B CHAR, 3 C PTR;",
        "T@0+12 A@0+4 B@4+1 C@8+4 S@0+18 M@0+9*2 A@0+4 B@4+1 C@5+4",
    );
    check(
        "DEFINE ALIAS ID CHAR(9); DEFINE ORDINAL HUE(RED) PREC(7); DCL A TYPE ID, B ORDINAL HUE;",
        "A@0+9 B@0+1",
    );
    check("DEFINE STRUCTURE 1 P, 2 X PTR; DCL Q TYPE(P);", "P@0+4 X@0+4 Q@0+4 X@0+4");
    check("DCL 1 S, 2 A CHAR, 2 B LIKE ELSEWHERE, 2 C CHAR;", "S@0+? A@0+1 B@?+? C@?+1 !1");
    with(
        "DCL 1 S, 2 A CHAR, 2 FILLER1 CHAR; DCL 1 T LIKE S; DCL N FIXED VALUE(1);",
        |_, layout| {
            assert_eq!(layout.items().map(|(index, _)| index).collect::<Vec<_>>(), [1]);
        },
    );
}

#[test]
fn finds_declarations_in_programs() {
    check(
        "*PROCESS MARGINS(1,100);
         P: PROC OPTIONS(MAIN); DCL ADDR BUILTIN, SYSIN FILE INPUT, Q ENTRY(CHAR(1));
           DCL 1 S, 2 A CHAR(1);
           EXEC SQL DECLARE C1 CURSOR FOR SELECT CASE WHEN X THEN 1 END FROM T;
           Q: PROC; DCL 1 S, 2 B CHAR(2); IF B = 'DCL Z;' THEN DO; END; END;
           DCL = 1; DCL 1 T LIKE S;
         END P;",
        "S@0+1 A@0+1 S@0+2 B@0+2 T@0+1 A@0+1",
    );
}

#[test]
fn works_out_extents() {
    check("%REPLACE N BY 4; %DCL T CHAR; %T = 'CH' !! 'AR(N)'; DCL A(N*2) CHAR(N+1);", "A@0+5*8");
    check("%DCL T CHAR; %T = 'CHAR' || '(3)'; DCL A T;", "A@0+3");
    check("DCL N FIXED VALUE(3), A CHAR(N);", "N@?+3 A@0+3");
    check("DCL 1 S, 2 A CHAR(2), 2 B CHAR(L REFER(A)), 2 C CHAR;", "S@0+? A@0+2 B@2+? C@?+1");
    let choice =
        "DCL 1 S, %IF V = 2 %THEN %DO; 2 A CHAR(1), %END; %ELSE %DO; 2 B CHAR(2), %END; 2 C CHAR;";
    check(&format!("%V = 1; {choice}"), "S@0+3 B@0+2 C@2+1");
    check(choice, "S@0+? A@?+1 B@?+2 C@?+1");
    check("%M: PROC(X); DCL X CHAR; RETURN(X); %END M; DCL A PTR;", "A@0+4");
}

#[test]
fn reads_members_alone_and_margins() {
    check("  3 ÅR PIC '(4)9',\n  %SKIP;\n  3 G,\n   4 B# CHAR(2),\n", "ÅR@0+4 G@4+2 B#@4+2");
    check("1 S,\n 2 A CHAR(1)", "S@0+1 A@0+1");
    check(&numbered("1DCL 1 S,\n0  2 A FIXED\n   (7,2);"), "S@0+4 A@0+4");
    check("000100 DCL 1 S,\n000200   2 A CHAR(3);\n", "S@0+3 A@0+3");
    check(&format!(" DCL A {:80} CHAR(3);", ""), "A@0+3");
    let cut = numbered(" DCL 1 S,\n 2 A CHAR(1),") + &format!(" 2 B {:64}CHAR(30);\n", "");
    refuses(&cut, "after column 72 is cut off");
}

#[test]
fn loses_only_what_it_cannot_read() {
    for wrong in
        ["2 B CHAR(3", "2 B CHAR(3,", "2 B", "2 B CHR(3),", "2 B PIC '99,", "2 B CHAR FIXED,"]
    {
        let text = format!(" DCL 1 S,\n 2 A CHAR,\n {wrong}\n 2 C PIC '9';\n DCL D PTR;");
        check(&text, "S@0+? A@0+1 C@?+1 D@0+4 !3");
    }
    check(" cust\n DCL A PTR\n DCL B PTR; /* open", "B@0+4 !2 !3");
}

#[test]
fn refuses_the_limits_by_name() {
    let lines = |count: u32, line: fn(u32) -> String| (1..=count).map(line).collect::<String>();
    refuses(&format!("DCL {}X PTR;", lines(200, |level| format!("{level} A,\n"))), "128 levels");
    refuses(&format!("DCL {}A{} PTR;", "(".repeat(129), ")".repeat(129)), "128 levels");
    refuses(&format!("DCL A CHAR{}", "(".repeat(600_000)), "128 levels");
    let doubling = lines(60, |n| format!("DCL 1 S{n}, 2 (A, B) LIKE S{};\n", n + 1));
    refuses(&(doubling + "DCL 1 S61, 2 A PTR;"), "500000 entries");
    refuses(&lines(9000, |n| format!("DCL 1 S{n} LIKE S{};\n", n + 1)), "128 levels");
    refuses(&format!("DCL ({}A) PTR;", "A,".repeat(300_000)), "500000 entries");
    refuses(&format!("DCL {}A{};", "(".repeat(40), ") STATIC".repeat(40)), "32 attributes");
    refuses("DCL 1 S, 2 A LIKE S;", "leads back");
    refuses("DCL 1 S(2000000000), 2 A(2000000000,2000000000) CHAR(9);", "1 PiB");
    refuses("DCL A CHAR(99999999999999999999999);", "4 GiB");
    refuses("DCL A PIC '(999999999999)9';", "not a picture");
}

#[test]
fn recognises_only_pli() {
    for text in [
        " DCL 1 REC,\n 2 A CHAR(1);",
        " /* members */\n 2 NR FIXED DEC(11),\n",
        " 5 NAME CHAR(35);",
        " declare total fixed bin(31);",
        " %INCLUDE CUSTREC;",
        &numbered(" PAY: PROC OPTIONS(MAIN);\n END;"),
    ] {
        assert_eq!(Pli.recognise(text), Likeness::Sure, "{text}");
    }
    for text in [
        "       01  REC.\n           05  A  BINARY, VALUE 0.\n           05  B PIC X(3).",
        "/* a, b */ struct s { char a[3]; };",
        "DECLARE total DECIMAL(9,2); DECLARE c CURSOR FOR SELECT 1, 2;",
        "DECLARE n DOUBLE PRECISION; DECLARE s CHARACTER VARYING(3);",
        "CREATE TABLE t (a CHAR(3), b DEC(5,2));",
        "//JOB1 JOB (1),'X'\n//SYSIN DD *\n",
        "/* REXX */\nmain: procedure expose a; say 'a, b'",
        "PGM\nDCL VAR(&A) TYPE(*CHAR) LEN(5) /* a, b */",
        "Declare it so, as here:\n DCL A PTR;\n DCL 1 REC, 2 A CHAR(1);",
        "1 cup flour, 2 eggs, 3 bit (or so) of salt; stir.",
    ] {
        assert_ne!(Pli.recognise(text), Likeness::Sure, "{text}");
    }
}

#[test]
fn takes_descriptions_from_comments() {
    let text = " /*********/\n /* A claim */\n DCL 1 S,\n   2 A PTR, /* Who it  */\n            /* is for */\n   2 B PTR,\n /* 2 OLD CHAR(3), */\n   2 C PTR,\n   /* Amount */\n   2 D PTR;";
    let found = with(text, |input, layout| Pli.descriptions(input, layout));
    assert_eq!(found, [(0, "A claim".into()), (1, "Who it is for".into()), (4, "Amount".into())]);
}
