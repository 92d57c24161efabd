//! Against the real compilers.

use std::process::Command;

use super::compile::listed;
use super::{cobol, estate, program};
use crate::common::{NDD, Shop};

const MEMBERS: &[(&str, &str)] = &[
    ("REC.cpy", "01 REC.\n   05 A-ONE PIC X(10).\n   05 A-TWO PIC 9(4) VALUE 12.\n   05 B PIC X."),
    ("TAGGED.cpy", "01 :TAG:-REC.\n   05 :TAG:-ID PIC 9.\n   05 MID-:TAG:-END PIC X(:N:)."),
    ("PARENS.cpy", "01 (TAG)-REC.\n   05 (TAG)-ID PIC 9.\n   05 ID-(TAG) PIC X."),
    ("TEXT.cpy", "01 T1 PIC X(9) VALUE 'A-ONE B'.\n01 T2 PIC X(9) VALUE \"it's\".\n01 B PIC X."),
    ("OUTER.cpy", "01 OUTER.\n   05 A-ONE PIC X.\n   COPY INNER.\n   05 LAST-ONE PIC X."),
    ("OWNRULE.cpy", "01 OUTER.\n   COPY INNER REPLACING IN-A BY IN-Z.\n   05 IN-A PIC 9."),
    ("INNER.cpy", "   05 IN-A PIC X.\n   05 IN-B PIC X."),
    ("SPLIT.cpy", "01 S\n   PIC\n*> a remark between\n   X(5)\n   VALUE   SPACES."),
    ("LOWER.cpy", "01 low-rec.\n   05 low-a pic x, value 'a'; ."),
    ("REFS.cpy", "01 R.\n   05 N PIC 9.\n   05 T PIC X OCCURS 1 TO 9 DEPENDING ON N OF R."),
    ("FULL.cpy", "01 W PIC X(30) VALUE 'THIS LITERAL RUNS UP TO THE RIGHT MARGIN.'."),
    ("UP.CPY", "01 UP PIC X."),
    ("EMPTY.cpy", "*> nothing but this"),
    ("lib/REC.cpy", "01 FROM-LIB PIC X."),
];

const CASES: &[&str] = &[
    "COPY REC.",
    "copy REC.",
    "COPY 'REC'.",
    "COPY \"REC.cpy\".",
    "COPY UP.CPY.",
    "COPY REC SUPPRESS.",
    "COPY REC SUPPRESS PRINTING REPLACING B BY C.",
    "COPY REC OF lib.",
    "COPY 'REC' IN 'lib'.",
    "COPY\n   REC\n   .",
    "01 BEFORE-IT PIC X. COPY REC. 01 AFTER-IT PIC X.",
    "COPY REC. COPY TEXT.",
    "COPY EMPTY.",
    "*> COPY NOWHERE.\n01 L PIC X(13) VALUE 'COPY NOWHERE.'.",
    "COPY OUTER.",
    "COPY OUTER REPLACING A-ONE BY FIRST-ONE.",
    "COPY OUTER REPLACING IN-B BY IN-Y.",
    "COPY OWNRULE.",
    "COPY REC REPLACING A-ONE BY NEW-ONE.",
    "COPY REC REPLACING A BY Z.",
    "COPY REC REPLACING ==A-ONE== BY ==X1== ==A-TWO== BY ==X2==.",
    "COPY REC REPLACING ==A-ONE== BY ==X1== ==A-ONE== BY ==X2==.",
    "COPY REC REPLACING ==A-ONE== BY ==A-TWO== ==A-TWO== BY ==X3==.",
    "COPY REC REPLACING ==PIC X(10)== BY ==PIC X(20) VALUE SPACE==.",
    "COPY REC REPLACING ==VALUE 12== BY ====.",
    "COPY REC REPLACING 12 BY 34.",
    "COPY REC REPLACING ==05 B PIC X.== BY\n   ==05 C PIC X.\n     05 D PIC X.==.",
    "COPY REC REPLACING ==PIC 9(4)\n   VALUE\n   12== BY ==PIC 99==.",
    "COPY REC REPLACING ==A-ONE PIC 9== BY ==NEVER== A-ONE BY LATER.",
    "COPY REC REPLACING LEADING ==A-== BY ==WS-==.",
    "COPY REC REPLACING TRAILING ==-ONE== BY ==-1ST==.",
    "COPY REC REPLACING LEADING ==A-== BY ====.",
    "COPY REC REPLACING TRAILING ==-TWO== BY ====.",
    "COPY REC REPLACING LEADING ==A-O== BY ==Z==\n   TRAILING ==O== BY ==Y==.",
    "COPY TAGGED REPLACING ==:TAG:== BY ==WS== ==:N:== BY ==7==.",
    "COPY TAGGED REPLACING ==:TAG:== BY ==I== ==:N:== BY ==1==.\n\
     COPY TAGGED REPLACING ==:TAG:== BY ==O== ==:N:== BY ==2==.",
    "COPY PARENS REPLACING ==(TAG)== BY ==WS==.",
    "COPY TEXT REPLACING B BY C A-ONE BY NEVER.",
    "COPY TEXT REPLACING 'A-ONE B' BY 'OTHER'.",
    "COPY SPLIT REPLACING ==PIC X(5) VALUE SPACES== BY ==PIC 9==.",
    "COPY LOWER REPLACING LOW-A BY HIGH-A.",
    "COPY REFS REPLACING N OF R BY M OF Q.",
    "COPY FULL REPLACING W BY A-VERY-MUCH-LONGER-NAME-THAN-W.",
    "COPY FULL REPLACING ==PIC X(30)== BY\n   ==PIC X(60) USAGE IS DISPLAY JUSTIFIED RIGHT==.",
    "REPLACE ==A-ONE== BY ==R-ONE==.\nCOPY REC.\nREPLACE OFF.\n01 A-ONE PIC X.",
    "REPLACE ==:SIZE:== BY ==8==.\n01 V PIC X(:SIZE:).",
    "REPLACE ==V== BY ==V1==.\n01 V PIC X.\nREPLACE ==W== BY ==W1==.\n01 V PIC X. 01 W PIC X.",
    "REPLACE ==V== BY ==V1==.\nREPLACE ALSO ==W== BY ==W1==.\n01 V PIC X. 01 W PIC X.\n\
     REPLACE LAST OFF.\n01 V PIC X. 01 W PIC X.",
    "REPLACE LEADING ==A-== BY ==R-==.\nCOPY REC.",
];

/// The words of a program as cobc sees them once it has carried out COPY and REPLACE.
fn words_by_cobc(shop: &Shop, arguments: &[&str]) -> Vec<String> {
    let text =
        shop.run(Command::new("cobc").arg("-E").args(arguments).current_dir(shop.path(""))).ok();
    let code = text.lines().filter(|line| !line.starts_with('#'));
    code.flat_map(str::split_whitespace).map(str::to_owned).collect()
}

#[test]
#[ignore = "needs cobc"]
fn expand_agrees_with_cobc_word_for_word() {
    let shop = Shop::empty();
    for (name, text) in MEMBERS {
        shop.write(&format!("copy/{name}"), cobol(text));
    }
    let mut differing = Vec::new();
    for case in CASES {
        shop.write("P.cbl", program("P", case, "CONTINUE"));
        let expanded = shop.ndd("expand P.cbl -I copy").ok();
        assert!(expanded.lines().all(|line| line.len() <= 72), "{expanded}");
        // With no -I, so that a statement which was left in would fail.
        shop.write("E.cbl", &expanded);
        assert!(!expanded.contains("REPLAC"), "{expanded}");
        let (ours, theirs) =
            (words_by_cobc(&shop, &["E.cbl"]), words_by_cobc(&shop, &["-I", "copy", "P.cbl"]));
        if ours != theirs {
            differing.push(format!(
                "{case}\n  ndd:  {}\n  cobc: {}",
                ours.join(" "),
                theirs.join(" ")
            ));
        }
    }
    assert!(differing.is_empty(), "{}", differing.join("\n"));
}

#[test]
#[ignore = "needs cobc, gcc and make"]
fn a_parallel_make_builds_programs_that_run() {
    let shop = estate();
    let makefile = "all: BILL SHIP size\n\
        %: src/dev/%.cbl\n\t$(NDD) compile $< -I prod -- cobc -x -o $@\n\
        %: src/dev/%.c\n\t$(NDD) compile $< -I prod -- gcc -o $@ -lm\n";
    let source = "#include <stdio.h>\n#include \"cust.h\"\n\
        int main(void) { printf(\"%zu\\n\", sizeof(struct customer)); return 0; }\n";
    shop.write("Makefile", makefile)
        .write("src/prod/cust.h", "struct customer { char cust_name[31]; int zork; };\n")
        .write("src/dev/size.c", source);
    let mut make = Command::new("make");
    make.args(["-j3", &format!("NDD={NDD}")]).current_dir(shop.path("")).envs(shop.environment());
    shop.run(&mut make).ok();
    for (built, length) in [("BILL", "50\n"), ("SHIP", "40\n"), ("size", "36\n")] {
        assert_eq!(shop.run(&mut Command::new(shop.path(built))).ok(), length);
    }
    assert_eq!(listed(&shop, "prod", "cust.h"), ["dev/size.c"]);
    assert_eq!(listed(&shop, "prod", "PARTY.cpy"), ["dev/SHIP.cbl"]);
}

#[test]
#[ignore = "needs cobc"]
fn the_compilers_messages_point_at_the_users_files() {
    let shop = estate();
    shop.write("src/dev/BAD.cpy", cobol("01 R.\n   05 A PIC X.\n   05 B PIC Q(3)."));
    shop.write("src/dev/P.cbl", program("P", "COPY CUST.\nCOPY BAD.", "MOVE 1 TO NOWHERE"));
    let run = shop.ndd("compile src/dev/P.cbl -I prod --summary -- cobc -fsyntax-only").exits(1);
    for place in ["$SHOP/src/dev/BAD.cpy:3: error", "src/dev/P.cbl:8: error: 'NOWHERE'"] {
        assert!(run.stderr.contains(place), "{run:#?}");
    }
}

#[test]
#[ignore = "needs cobc"]
fn a_warning_comes_exactly_when_cobc_reads_another_file_or_none() {
    let shop = estate();
    shop.write("src/prod/ODD.copy", cobol("01 CUSTOMER-REC PIC X."))
        .write("src/prod/lib/OWN.CPY", cobol("01 CUSTOMER-REC PIC X."))
        .write("src/prod/TWIN.cpy", cobol("01 CUSTOMER-REC PIC X."))
        .write("src/dev/TWIN.cbl", program("TWIN", "", ""));
    for (member, options, warning) in [
        ("CUST", "", None),
        ("OWN OF lib", "", None),
        ("cust", "", Some("for cust, cobc will not find")),
        ("cust", "-ffold-copy=UPPER", None),
        ("ODD", "", Some("for ODD, cobc will not find")),
        ("ODD", "-ext copy", None),
        ("TWIN", "", None),
        ("TWIN", "-I src/dev", Some("for TWIN, cobc will read src/dev/TWIN.cbl")),
    ] {
        shop.write(
            "src/dev/P.cbl",
            program("P", &format!("COPY {member}."), "DISPLAY CUSTOMER-REC"),
        );
        let run = shop.ndd(&format!("compile dev/P.cbl -I prod -- cobc -fsyntax-only {options}"));
        match warning {
            Some(warning) => run.fails(1, warning),
            None => assert!(!run.exits(0).stderr.contains("cobc will"), "{member} {options}"),
        }
    }
}
