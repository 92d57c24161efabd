use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::lang::{Change, Target, render};
use crate::model::{Category, DataType, Storage};

const PIECES: &str = "DCL|1|2|3|A|B|Ø|*|(|)|(|)|,|,|;|\n|\n |\t|CHAR|BIT(3)|FIXED|BIN|(31)|PIC|'9V9'|'|\
    LIKE A|TYPE|UNION|ALIGNED|VAR|REFER|:|.|-|=|/*|*/|//|%|%IF|%THEN|%DO;|%END;|%INCLUDE M;|%DCL A;|\
    %A='(';|EXEC SQL|INCLUDE|PROC|END|DEFINE ALIAS|99999999999|2 (A, B) PTR,|2 A CHAR(1),|\
    DCL 1 A,|                                   |00000010";
const CHANGE: Change = Change { name: Some("NEW_NAME"), declaration: Some("5 N CHAR(7),") };

fn soup() -> impl Strategy<Value = String> {
    let piece = (select(PIECES.split('|').collect::<Vec<_>>()), select(&[" ", " ", ""][..]));
    let pieces = prop::collection::vec(piece.prop_map(|(text, gap)| [text, gap].concat()), 0..40);
    pieces.prop_map(|pieces| pieces.concat())
}

/// Factored lists of names, nested and over several lines.
fn list() -> impl Strategy<Value = String> {
    let name = select(&["A", "B /* b */", "C STATIC"][..]).prop_map(String::from);
    name.prop_recursive(3, 12, 4, |inner| {
        let comma = select(&[",", ", ", ",\n   ", "\n  ,"][..]);
        (prop::collection::vec(inner, 1..4), comma)
            .prop_map(|(all, comma)| format!("({})", all.join(comma)))
    })
}

fn read_back(data_type: &DataType) -> DataType {
    let (size, scale) = (data_type.length.unwrap_or(0), data_type.scale);
    let declaration = render(&Pli.template(data_type), "X", size, scale);
    Pli.read_declaration(&declaration)
        .unwrap_or_else(|error| panic!("{declaration}: {error}"))
        .data_type
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_input_panics(text in prop_oneof![9 => soup(), 1 => "\\PC*"], member in soup()) {
        with_library(&text, &[("M", &member)], |input, layout| {
            _ = (Pli.recognise(&text), Pli.read_declaration(&text), Pli.includes(input));
            _ = (Pli.expand(input), Pli.descriptions(input, layout));
            for line in 0..6 {
                Pli.line_content(input, layout, line);
                _ = Pli.rewrite(input, layout, Target::Line(line), CHANGE);
            }
            for (index, entry) in layout.items() {
                assert!(entry.data_type.is_some());
                _ = Pli.rewrite(input, layout, Target::Item(index), CHANGE);
                _ = Pli.rename(input, layout, &[(index, "NEW_NAME".into())]);
            }
        });
    }

    #[test]
    fn a_change_to_one_name_leaves_the_others(list in list(), tail in select(&["PTR", "(2)PTR"][..])) {
        let text = format!(" DCL 1 S,\n  2 ({list}){tail},\n  2 Z PTR;\n");
        let facts = |layout: &Layout| -> Vec<_> {
            layout.entries.iter().map(|it| (it.name.clone(), it.level, it.occurs, it.data_type.clone())).collect()
        };
        with(&text, |input, layout| {
            for (index, _) in layout.items() {
                let new = Pli.rewrite(input, layout, Target::Item(index), CHANGE).unwrap().apply(&text);
                let mut expected = facts(layout);
                (expected[index].0, expected[index].3) = ("NEW_NAME".into(), Some(DataType::text(7)));
                assert_eq!(with(&new, |_, layout| facts(layout)), expected, "{new}");
                assert_eq!(new.matches("/* b */").count(), text.matches("/* b */").count());
            }
        });
    }

    #[test]
    fn templates_read_back_as_their_type(size in 1..=31_u32, scale in -9..40, flag: bool, bytes in 0..4_u64) {
        for data_type in [
            DataType { varying: flag, ..DataType::text(size) },
            DataType::new(Category::Bits, Storage::Binary, Some(size)),
            DataType::new(Category::National, Storage::Dbcs, Some(size)),
            DataType::number(Storage::Packed, size, scale, true),
            DataType::number(Storage::Display, size, scale, flag),
            DataType::integer(1_u64 << bytes, flag),
            DataType::float(2_u64 << bytes),
        ] {
            prop_assert_eq!(read_back(&data_type), data_type);
        }
    }

    #[test]
    fn every_type_has_a_template(
        category in select(&[
            Category::Text, Category::National, Category::Number, Category::Float, Category::Bits,
            Category::Bytes, Category::Date, Category::Time, Category::Timestamp, Category::Pointer,
            Category::Other,
        ][..]),
        storage in select(&[Storage::Display, Storage::Edited, Storage::Packed, Storage::Binary][..]),
        length in prop::option::of(prop_oneof![0..40_u32, any::<u32>()]),
        scale in prop_oneof![-3..9, any::<i32>()],
    ) {
        let usual = read_back(&DataType { scale, ..DataType::new(category, storage, length) });
        prop_assert_eq!(read_back(&usual), usual);
    }
}
