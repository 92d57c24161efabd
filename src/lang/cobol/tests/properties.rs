use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::lang::{Change, LineContent, Target, render};
use crate::model::{DataType, Storage};

const PIECES: &str = "01 |05 |49 |66 |78 |88 |A|B-C|é|漢| | |  |\t|\n|\n       |\n      -    |\n      *|.|. |, |'|\"|(|)|:|==|*>|\
    PIC |X|9(4)|S9V9| COMP-3| VALUE | OCCURS |2| REDEFINES | RENAMES | TYPE | SYNC|COPY M|COPY M REPLACING | BY |REPLACE |LEADING |\
    EXEC SQL |END-EXEC|>>SOURCE FREE|\n       05 A PIC X.|\n       05 B PIC 9 |\n       01 R.|                              ";

fn soup() -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES.split('|').collect::<Vec<_>>()), 0..40)
        .prop_map(|pieces| pieces.concat())
}

/// Few enough that lines repeat each other, among all that could make a repeat mean something else.
const HEADS: &str = "05 A|05 B|05 B|10 C|10 D|49 L|05 FILLER|05 VALUE|77 E|01 F";
const CLAUSES: &str = "PIC X|PIC X|PIC S9(4) COMP|PIC S9(4)|PIC 9(N)|PIC 9 VALUE 1|PIC 9 COMP SYNC|\
    PIC X OCCURS 2|REDEFINES A PIC X|COMP-1|PIC Q|PIC X. 05 Z PIC X|COPY M";
const OTHERS: &str = "01 R.|01 R.|03 G.|03 G COMP-3.|03 G SYNC.|03 G OCCURS 3.|05 G.|88 Y VALUE 1.|\
    78 N VALUE 3.|78 N VALUE 4.|>>IF X|>>END-IF|05 X PIC X|COPY M.|COPY GONE.|MOVE A TO B.|\
    REPLACE ==X== BY ==9==.|REPLACE OFF.|EXEC SQL";

fn copybook() -> impl Strategy<Value = String> {
    let one_of = |list: &'static str| select(list.split('|').collect::<Vec<_>>());
    let item = (one_of(HEADS), one_of(CLAUSES)).prop_map(|(head, rest)| format!("{head} {rest}."));
    let line = prop_oneof![4 => item, 1 => one_of(OTHERS).prop_map(str::to_owned)];
    prop::collection::vec(line, 0..80)
        .prop_map(|lines| fixed(&format!("01 R.\n{}", lines.join("\n"))))
}

fn data_type() -> impl Strategy<Value = DataType> {
    let storage =
        select(vec![Storage::Display, Storage::Packed, Storage::Binary, Storage::National]);
    prop_oneof![
        (1..40_000_u32, any::<bool>())
            .prop_map(|(length, varying)| DataType { varying, ..DataType::text(length) }),
        (storage, 1..=18_u32, -9..=24, any::<bool>()).prop_map(
            |(storage, digits, scale, signed)| DataType::number(storage, digits, scale, signed)
        ),
        select(vec![4, 8]).prop_map(DataType::float),
    ]
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_text_panics(text in soup(), member in soup()) {
        with_input(&text, &[("M", &member)], |input, layout| {
            assert!(layout.items().all(|(_, item)| item.data_type.is_some()));
            let _ = (Cobol.recognise(&text), Cobol.includes(input), Cobol.expand(input));
            let _ = (Cobol.descriptions(input, layout), Cobol.read_declaration(&text));
            for line in 1..=text.lines().count() as u32 + 1 {
                let target = match Cobol.line_content(input, layout, line) {
                    LineContent::Item(index) => Target::Item(index),
                    _ => Target::Line(line),
                };
                for declaration in ["05 N PIC S9(9) COMP.", "05 N. 49 L PIC 9 COMP. 49 T PIC X."] {
                    let change = Change { name: Some("A-LONGER-NAME"), declaration: Some(declaration) };
                    let _ = Cobol.rewrite(input, layout, target, change);
                }
            }
        });
    }

    /// A space before its period keeps a line from being a model.
    #[test]
    fn a_repeated_line_reads_as_any_other(text in copybook()) {
        let read = |text: &str| with_input(text, &[("M", "PIC X")], |_, layout| layout.clone());
        prop_assert_eq!(read(&text), read(&text.replace(".\n", " .\n")));
    }

    #[test]
    fn a_template_reads_back(data_type in data_type()) {
        let declaration = render(&Cobol.template(&data_type), "A", data_type.length.unwrap(), data_type.scale);
        prop_assert_eq!(Cobol.read_declaration(&declaration).unwrap().data_type, data_type);
    }

    #[test]
    fn a_literal_survives_continuation(value in "[a'\" .é]{1,150}") {
        let values = vec![value];
        let text = Cobol.write_record(&writing::record(&values)).unwrap();
        assert_inside_margins(&text);
        prop_assert_eq!(with_input(&text, &[], |_, layout| layout.entries[2].notes.clone().unwrap().values), values, "{}", text);
    }
}
