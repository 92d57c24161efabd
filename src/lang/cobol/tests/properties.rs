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
