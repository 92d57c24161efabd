use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::PxPlus;
use crate::lang::{
    Change, Input, Language, LineContent, NoMembers, Record, RecordField, Target, render,
};
use crate::model::{DataType, Layout, ReadSettings, Storage};
use crate::text::Source;

fn with<T>(text: &str, then: impl FnOnce(&Input, &Layout) -> T) -> T {
    let (source, settings) = (Source::new(text), ReadSettings::default());
    let input = Input {
        path: Path::new("A.iol"),
        source: &source,
        settings: &settings,
        members: &NoMembers,
    };
    then(&input, &PxPlus.read(&input))
}

/// Presses the hot key on a line, and applies `CUST_NAME$:[CHR(35)]`.
#[track_caller]
fn check_key(text: &str, line: u32, expected: &str) {
    let change = Change { name: Some("CUST_NAME"), declaration: Some("CUST_NAME$:[CHR(35)]") };
    let edited = with(text, |input, layout| {
        let target = match PxPlus.line_content(input, layout, line) {
            LineContent::Item(index) => Target::Item(index),
            LineContent::Other => panic!("nothing can go on line {line}"),
            _ => Target::Line(line),
        };
        PxPlus.rewrite(input, layout, target, change).unwrap().apply(text)
    });
    assert_eq!(edited, expected);
    with(&edited, |_, layout| {
        assert_eq!(layout.problems, []);
        assert!(layout.items().any(|(_, item)| item.name == "CUST_NAME$"));
    });
}

#[test]
fn changes_one_member() {
    check_key(
        "10 A: IOLIST NM${ALL}:[len(30)], B ! kept\n",
        1,
        "10 A: IOLIST CUST_NAME${ALL}:[LEN(35)], B ! kept\n",
    );
    check_key("IOLIST A$, \\\n  NM\n", 2, "IOLIST A$, \\\n  CUST_NAME$:[CHR(35)]\n");
}

#[test]
fn completes_a_line() {
    let first = "0020 IOLIST A$:[CHR(1)]";
    let new = "CUST_NAME$:[CHR(35)]";
    check_key(&format!("{first}\ncust_na\n"), 2, &format!("{first},\n0020:{new}\n"));
    check_key(&format!("{first}\n"), 2, &format!("{first},\n0020:{new}\n"));
    check_key(
        &format!("{first},\n0020:CUST-NA\n0020:B$:[CHR(2)]\n"),
        2,
        &format!("{first},\n0020:{new},\n0020:B$:[CHR(2)]\n"),
    );
    check_key(
        "R: IOLIST \\\n  A$:[CHR(1)], \\\n\n  B$:[CHR(2)]\n",
        3,
        &format!("R: IOLIST \\\n  A$:[CHR(1)], \\\n  {new}, \\\n  B$:[CHR(2)]\n"),
    );
    check_key("IOLIST A$ ! one\n\n", 2, &format!("IOLIST A$, ! one \\\n    {new}\n"));
    check_key("0010 ! new\n\n", 2, &format!("0010 ! new\n0020 IOLIST {new}\n"));
    check_key("R: iolist cust\n", 1, &format!("R: iolist {new}\n"));
    check_key("", 1, &format!("IOLIST {new}\n"));
}

#[test]
fn renames_every_reference() {
    let text = "DIM nm$[1:2]\nIOLIST NM${ALL},NM ! NM$\nPRINT \"NM$\",NM$[1],X'NM$\n";
    let renamed = with(text, |input, layout| PxPlus.rename(input, layout, &[(1, "N_2".into())]));
    let expected = "DIM N_2$[1:2]\nIOLIST N_2${ALL},NM ! NM$\nPRINT \"NM$\",N_2$[1],X'NM$\n";
    assert_eq!(renamed.unwrap(), expected);
}

#[test]
fn a_written_record_reads_back_with_its_descriptions() {
    let field = |name: &str, occurs, description: &str| RecordField {
        name: name.into(),
        declaration: format!("{name}$:[CHR(5)]"),
        data_type: DataType::text(5),
        occurs,
        description: description.into(),
        conditions: Vec::new(),
    };
    let record = Record {
        name: "CUST".into(),
        description: "A buyer".into(),
        fields: vec![field("ID", 1, "one\nIOLIST X \\"), field("PHONE", 3, "Numbers")],
        key: vec!["ID".into()],
        alternate_keys: Vec::new(),
    };
    with(&PxPlus.write_record(&record).unwrap(), |input, layout| {
        assert_eq!((layout.entries.len(), layout.entries[0].size), (3, Some(20)));
        let said = ["A buyer", "one IOLIST X \\.", "Numbers"].map(String::from);
        assert_eq!(
            PxPlus.descriptions(input, layout),
            Vec::from_iter(said.into_iter().enumerate())
        );
    });
}

const PARTS: &[&str] = &[
    "IOLIST ",
    "0010",
    "0010:",
    "\n",
    "\n",
    ",",
    ",",
    "A$",
    "é",
    "%B%",
    "L:",
    ":[",
    "]",
    "CHR(",
    "SGN(",
    "DEC(",
    "BCD(",
    "SEP",
    "SIZ=",
    "1",
    "4294967295",
    ")",
    "(",
    "\"",
    "!",
    "\\",
    ";",
    " ",
    "{ALL}",
    "IOL=",
    "DIM ",
    "REM",
    "*",
    "[1:3]",
    ":[CHR(3)]",
    "                                        ",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::with_cases(1500) })]

    #[test]
    fn nothing_panics(parts in prop::collection::vec(prop::sample::select(PARTS), 0..30), line in 1..5_u32) {
        let text = format!("IOLIST {}", parts.concat());
        with(&text, |input, layout| {
            let change = Change { name: Some("N"), declaration: Some("N:[NUM(2)]") };
            PxPlus.recognise(&text);
            PxPlus.descriptions(input, layout);
            PxPlus.line_content(input, layout, line);
            PxPlus.rewrite(input, layout, Target::Line(line), change).unwrap();
            for (index, _) in layout.items() {
                PxPlus.rewrite(input, layout, Target::Item(index), change).unwrap();
                PxPlus.rename(input, layout, &[(index, "N".into())]).unwrap();
            }
        });
    }

    #[test]
    fn a_format_that_was_read_is_rendered_as_the_same_type(
        word in prop::sample::select(&["CHR", "LEN", "NUM", "SGN", "DEC", "BIN", "INT", "BCD"][..]),
        delimiter in prop::sample::select(&["", "SEP,SIZ=", "\"|\",SIZ="][..]),
        length in 3..12_u32,
        scale in 0..3,
        is_string: bool,
    ) {
        let is_text = ["CHR", "LEN"].contains(&word);
        let (mark, scale) = if is_text { (if is_string { "$" } else { "" }, 0) } else { ("", scale) };
        let read = |text: &str| PxPlus.read_declaration(text).unwrap().data_type;
        let first = read(&format!("A{mark}:[{word}({delimiter}{length},{scale})]"));
        let rendered = render(&PxPlus.template(&first), "A", first.length.unwrap(), first.scale);
        prop_assert_eq!(read(&rendered), first);
    }
}

#[test]
fn lengths_count_bytes() {
    let check = |storage, signed, expected| {
        let template = PxPlus.template(&DataType::number(storage, 11, 2, signed));
        assert_eq!(render(&template, "A", 11, 2), expected);
    };
    check(Storage::Packed, true, "A:[BCD(6,2)]");
    check(Storage::Display, true, "A:[SGN(12,2)]");
    check(Storage::Display, false, "A:[NUM(11,2)]");
    check(Storage::Edited, true, "A:[DEC(13,2)]");
}
