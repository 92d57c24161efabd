use super::*;
use crate::lang::{Record, RecordCondition, RecordField, render};
use crate::model::{Category, DataType, Storage};

fn templates() -> Vec<(DataType, &'static str)> {
    let other = |category, length| DataType::new(category, Storage::Display, length);
    vec![
        (DataType::text(200), "05 NAME PIC X(SIZE)."),
        (DataType::number(Storage::Packed, 11, 2, true), "05 NAME PIC S9(SIZE-SCALE)V99 COMP-3."),
        (DataType::number(Storage::Display, 3, -2, false), "05 NAME PIC 9(SIZE)P(2)."),
        (DataType::number(Storage::Display, 3, 5, false), "05 NAME PIC VP(2)9(SIZE)."),
        (DataType::integer(4, true), "05 NAME PIC S9(SIZE) COMP."),
        (DataType::float(8), "05 NAME COMP-2."),
        (other(Category::Date, None), "05 NAME PIC X(10)."),
        (other(Category::Time, None), "05 NAME PIC X(8)."),
        (other(Category::Timestamp, None), "05 NAME PIC X(26)."),
        (other(Category::Bits, Some(9)), "05 NAME PIC X(2)."),
        (
            DataType { varying: true, ..DataType::text(40) },
            "05 NAME. 49 NAME-LEN PIC S9(4) COMP. 49 NAME-TEXT PIC X(SIZE).",
        ),
    ]
}

pub fn record(values: &[String]) -> Record {
    let field = |(index, (data_type, template)): (usize, (DataType, &str))| {
        let name = format!("A-NAME-OF-THIRTY-CHARACTERS-{index:02}");
        let declaration = render(template, &name, data_type.length.unwrap_or(0), data_type.scale);
        let description =
            "Two\nlines *> and 'quotes', at such a length that one line does not hold them".into();
        RecordField {
            name,
            declaration,
            data_type,
            occurs: index as u32,
            description,
            conditions: Vec::new(),
        }
    };
    let mut fields: Vec<RecordField> = templates().into_iter().enumerate().map(field).collect();
    fields[0]
        .conditions
        .push(RecordCondition { name: "IS-LISTED".into(), values: values.to_vec() });
    fields[1]
        .conditions
        .push(RecordCondition { name: "IS-SMALL".into(), values: vec!["-1.5 thru 9".into()] });
    Record {
        name: "ALL-KINDS".into(),
        key: vec![fields[0].name.clone()],
        fields,
        ..Record::default()
    }
}

fn awkward_values() -> Vec<String> {
    vec!["IT'S".into(), "A thru C".into(), "LONG ".repeat(30), "'".repeat(70)]
}

#[test]
fn every_type_has_a_template() {
    for (data_type, expected) in templates() {
        assert_eq!(Cobol.template(&data_type), expected);
    }
}

#[test]
fn a_record_reads_back() {
    let record = record(&awkward_values());
    let text = Cobol.write_record(&record).unwrap();
    assert_inside_margins(&text);
    with_input(&text, &[], |input, layout| {
        assert_eq!(layout.problems, [], "{text}");
        assert_eq!(layout.entries[2].notes.as_ref().unwrap().values, awkward_values(), "{text}");
        assert_eq!(layout.items().count(), record.fields.len());
        for ((_, item), field) in layout.items().zip(&record.fields) {
            assert_eq!(
                item.data_type,
                Some(Cobol.read_declaration(&field.declaration).unwrap().data_type)
            );
            assert_eq!(item.occurs, u64::from(field.occurs.max(1)));
        }
        assert_eq!(
            Cobol.descriptions(input, layout)[1].1,
            record.fields[0].description.replace('\n', " ")
        );
    });
}

#[test]
#[ignore = "needs cobc"]
fn a_record_compiles() {
    let head =
        fixed("IDENTIFICATION DIVISION.\nPROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.");
    cobc("-fsyntax-only", &(head + &Cobol.write_record(&record(&awkward_values())).unwrap()), &[]);
}
