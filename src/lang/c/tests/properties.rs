use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::lang::{Change, Target, render};
use crate::model::{Category, DataType, Storage};

const PIECES: &str = "struct|union|enum|typedef|const|int|char|long|a|b|é|A|F|*|(|)|(|)|[|]|{|}|,|;|;|:|=|?|\
    <<|/|-|0|1|99999999999999999999|0xffffffffffffffff|'|\"|\\|\n|\n|/*|*/|//|#|##|...|sizeof|offsetof|typeof|\
    __attribute__((aligned(|__attribute__((packed))|_Alignas|_Pragma|extern \"C\"|EXEC SQL INCLUDE|??(|\
    \n#define A|\n#define F(a,|\n#define F(a) |\n#if|\n#else\n|\n#endif\n|\n#include \"m\"\n|\n#pragma pack(|\
    \n#pragma once\n|defined|struct a {|int a;|char b[2], a;|int b : 3;|} a;";
const CHANGE: Change = Change { name: Some("new_name"), declaration: Some("char n[7];") };

fn soup() -> impl Strategy<Value = String> {
    let piece = (select(PIECES.split('|').collect::<Vec<_>>()), select(&[" ", " ", ""][..]));
    let pieces = prop::collection::vec(piece.prop_map(|(text, gap)| [text, gap].concat()), 0..30);
    pieces.prop_map(|pieces| pieces.concat())
}

fn read_back(data_type: &DataType) -> DataType {
    let (size, scale) = (data_type.length.unwrap_or(0), data_type.scale);
    let declaration = render(&C.template(data_type), "x", size, scale);
    C.read_declaration(&declaration)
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
        with_library(&text, &[("m", &member)], |input, layout| {
            _ = (C.recognise(&text), C.read_declaration(&text), C.includes(input));
            _ = (C.expand(input), C.descriptions(input, layout));
            for line in 0..4 {
                C.line_content(input, layout, line);
            }
            for (index, entry) in layout.items() {
                assert!(entry.data_type.is_some());
                _ = C.rewrite(input, layout, Target::Item(index), CHANGE);
                _ = C.rename(input, layout, &[(index, "new_name".into())]);
            }
        });
    }

    #[test]
    fn templates_read_back_as_their_type(size in 1..=64_u32, signed: bool, power in 0..5_u64) {
        let own = ["char x", "_Bool x", "void *x", "wchar_t x[4]", "double _Complex x"];
        let own = C.read_declaration(own[power as usize]).unwrap().data_type;
        let bits = DataType::new(Category::Bits, Storage::Binary, Some(size));
        for data_type in [own, bits, DataType::integer(1_u64 << power, signed), DataType::float(1_u64 << power)] {
            prop_assert_eq!(read_back(&data_type), data_type);
        }
        prop_assert_eq!(read_back(&DataType::text(size)), DataType::text(size + 1));
    }

    #[test]
    fn every_type_has_a_template(
        category in select(&[
            Category::Text, Category::National, Category::Number, Category::Float, Category::Bits,
            Category::Bytes, Category::Date, Category::Time, Category::Timestamp, Category::Pointer,
            Category::Other,
        ][..]),
        storage in select(&[Storage::Display, Storage::Edited, Storage::Packed, Storage::Binary][..]),
        length in prop::option::of(prop_oneof![0..70_u32, any::<u32>()]),
        scale in prop_oneof![-3..9, any::<i32>()],
    ) {
        let usual = read_back(&DataType { scale, ..DataType::new(category, storage, length) });
        prop_assert_eq!(read_back(&usual).category, usual.category);
    }
}
