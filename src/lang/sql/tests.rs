use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sqlparser::dialect::PostgreSqlDialect;
use sqlparser::parser::Parser;

use super::*;
use crate::lang::{NoMembers, RecordCondition, RecordField};
use crate::model::{Category, KeyKind, ReadSettings, Storage};
use crate::text::Source;

fn with<T>(text: &str, act: impl FnOnce(&Input, &Layout) -> T) -> T {
    let (source, settings) = (Source::new(text), ReadSettings::default());
    let input = Input {
        path: Path::new("t.sql"),
        source: &source,
        settings: &settings,
        members: &NoMembers,
    };
    act(&input, &Sql.read(&input))
}

fn type_of(written: &str) -> DataType {
    Sql.read_declaration(&format!("A {written},")).unwrap().data_type
}

#[test]
fn types_are_equal_when_they_mean_the_same() {
    let meanings = [
        "INT | integer | int4 | INT(11) | [int] | serial",
        "INT UNSIGNED | int(10) unsigned zerofill",
        "SMALLINT | int2",
        "DECIMAL(11,2) | NUMERIC (11, 2) | NUMBER(11,2) | dec(11,2) | FIXED(11,2)",
        "DECIMAL(11) | NUMBER(11,0)",
        "VARCHAR(9) | CHARACTER VARYING(9) | VARCHAR2(9 BYTE) | pg_catalog.varchar(9)",
        "CHAR(9) | character(9) | CHAR(9) FOR SBCS DATA NOT NULL",
        "CHAR | CHAR(1)",
        "BINARY(9) | CHAR(9) FOR BIT DATA | CHAR(9) NOT NULL FOR BIT DATA",
        "TEXT | CLOB | VARCHAR(MAX)",
        "CLOB(1M) | CLOB(1024 K)",
        "NVARCHAR(9) | NATIONAL CHARACTER VARYING(9)",
        "VARGRAPHIC(9)",
        "DOUBLE | DOUBLE PRECISION | FLOAT | FLOAT(53)",
        "REAL | FLOAT(21)",
        "TIMESTAMP | TIMESTAMP(6) WITHOUT TIME ZONE | datetime",
        "TIMESTAMP(3) WITH TIME ZONE | timestamptz(3)",
        "TIMESTAMP(0)",
        "BOOL | BOOLEAN",
        "BIT",
        "MONEY",
        "DECFLOAT(16)",
        "int[] | INTEGER ARRAY | int4[3]",
        "uuid | public.\"UUID\"",
        "ENUM('a', 'b') | enum ('a','b')",
        "INTERVAL DAY(2) TO SECOND",
    ];
    let mut seen = Vec::new();
    for meaning in meanings {
        let first = type_of(meaning.split('|').next().unwrap());
        meaning.split('|').for_each(|other| assert_eq!(type_of(other), first, "{other}"));
        assert!(!seen.contains(&first), "{meaning}");
        let rendered = template::fill(&Sql.template(&first), &first);
        let read_back = Sql.read_declaration(&rendered).unwrap().data_type;
        assert_eq!(read_back, DataType { signed: read_back.signed, ..first.clone() }, "{rendered}");
        seen.push(first);
    }
    assert_eq!(type_of("DECIMAL(11,2)"), DataType::number(Storage::Packed, 11, 2, true));
    assert_eq!(type_of("BIGINT"), DataType::integer(8, true));
}

#[test]
fn a_template_is_one_column_with_a_type() {
    assert_eq!(Sql.read_declaration("ITEM1   datetime,").unwrap().written, "datetime");
    for bad in ["", "A", "A NOT NULL", "A CHAR(x)", "A CHAR(3", "A INT, B INT", "A INT; DROP x"] {
        assert!(Sql.read_declaration(bad).is_err(), "{bad}");
    }
}

#[test]
fn templates_follow_dclgen() {
    let check = |data_type, expected| assert_eq!(Sql.template(&data_type), expected);
    check(DataType::text(3), "NAME CHAR(SIZE),");
    check(DataType::number(Storage::Display, 9, 2, false), "NAME DECIMAL(SIZE,SCALE),");
    check(DataType::number(Storage::Packed, 2, -3, true), "NAME DECIMAL(SIZE-SCALE),");
    check(DataType::number(Storage::Binary, 4, 0, true), "NAME SMALLINT,");
    check(DataType::number(Storage::Binary, 10, 0, true), "NAME BIGINT,");
    check(DataType::number(Storage::Binary, 9, 2, true), "NAME DECIMAL(SIZE,SCALE),");
}

#[test]
fn keys_come_from_columns_constraints_and_later_statements() {
    let script = "CREATE TABLE s.t (a INT PRIMARY KEY, b INT REFERENCES s.u (x), c INT, d INT,
          CONSTRAINT k UNIQUE (b, c DESC), UNIQUE KEY n (d(10)), KEY plain (c));
        CREATE UNIQUE INDEX i ON s.t (A ASC);
        CREATE UNIQUE INDEX j ON t USING btree (c, d);
        CREATE UNIQUE INDEX e ON t (lower(c));
        ALTER TABLE ONLY s.t ADD CONSTRAINT f FOREIGN KEY (c, d) REFERENCES [v] (y, z);";
    let keys = with(script, |_, layout| layout.entries[0].notes.clone().unwrap().keys);
    let keys: Vec<_> = keys.into_iter().map(|key| (key.kind, key.columns.join(" "))).collect();
    let foreign = |table: &str| KeyKind::Foreign { table: table.into() };
    let expected = [
        (KeyKind::Primary, "a"),
        (foreign("u"), "b"),
        (KeyKind::Unique, "b c"),
        (KeyKind::Unique, "d"),
        (KeyKind::Unique, "c d"),
        (foreign("v"), "c d"),
    ];
    assert_eq!(keys, expected.map(|(kind, columns)| (kind, columns.to_owned())));
}

#[test]
fn added_columns_belong_to_their_table() {
    let script = "CREATE TABLE one.t (a INT); CREATE TABLE two.t (a INT);
        ALTER TABLE one.T ADD b INT; ALTER TABLE elsewhere ADD c INT;";
    let parents: Vec<_> =
        with(script, |_, layout| layout.items().map(|(_, item)| item.parent.unwrap()).collect());
    assert_eq!(parents, [0, 2, 0, 5]);
}

#[test]
fn descriptions_come_from_statements_and_comments() {
    let script = "-- Name: t; Type: TABLE\n-- Depots\nCREATE TABLE t (
        a INT, -- order number
        -- ======
        -- Opening date,
        -- as agreed
        b DATE,
        -- old_c CHAR(3),
        c INT,
        d INT COMMENT 'It''s d', -- outranked
        e INT, f INT, g INT
        ) COMMENT='All depots';
        COMMENT ON COLUMN s.t.e IS 'Is\n e';
        COMMENT ON t (f IS 'Is f');
        LABEL ON COLUMN t.f IS 'Outranked';
        EXEC sys.sp_addextendedproperty N'MS_Description', N'Is g', N'SCHEMA', [dbo],
          N'TABLE', [t], N'COLUMN', [g]
        GO\n-- Name: u; Type: TABLE\n-- Others\nCREATE TABLE u (a INT);";
    let expected = [
        (0, "All depots"),
        (1, "order number"),
        (2, "Opening date, as agreed"),
        (4, "It's d"),
        (5, "Is e"),
        (6, "Is f"),
        (7, "Is g"),
        (8, "Others"),
    ];
    let found = with(script, |input, layout| Sql.descriptions(input, layout));
    assert_eq!(found, expected.map(|(entry, text)| (entry, text.to_owned())));
}

/// Presses the hot key on the line with `^`, and chooses `CUST_NAME CHAR(35)`. In the lines of a
/// table's list, `|` is a line end.
#[track_caller]
fn check_hot_key(before: &str, content: &str, after: &str) {
    let table = |list: &str| format!("CREATE TABLE t (\n{}\n);\n", list.replace('|', "\n"));
    let marked = table(before);
    let line = marked.lines().position(|line| line.contains('^')).unwrap() as u32 + 1;
    let text = marked.replace('^', "");
    with(&text, |input, layout| {
        let (found, target) = match Sql.line_content(input, layout, line) {
            LineContent::Other => return assert_eq!(content, "other"),
            LineContent::Blank => ("blank".into(), Target::Line(line)),
            LineContent::Partial(name) => (name.to_string(), Target::Line(line)),
            LineContent::Item(entry) => ("item".into(), Target::Item(entry)),
        };
        assert_eq!(found, content);
        let change = Change { name: Some("CUST_NAME"), declaration: Some("CUST_NAME CHAR(35),") };
        assert_eq!(Sql.rewrite(input, layout, target, change).unwrap().apply(&text), table(after));
    });
}

#[test]
fn the_hot_key_fills_a_blank_line() {
    check_hot_key("^", "blank", "    CUST_NAME CHAR(35)");
    check_hot_key("  A INT,|^|  B INT", "blank", "  A INT,|  CUST_NAME CHAR(35),|  B INT");
    check_hot_key("\t[a] INT -- x|^", "blank", "\t[a] INT, -- x|\t[cust_name] CHAR(35)");
    check_hot_key("^|  A           INT", "blank", "  CUST_NAME   CHAR(35),|  A           INT");
    check_hot_key("   A INT| , B INT|^", "blank", "   A INT| , B INT| , CUST_NAME CHAR(35)");
    check_hot_key(" A INT,| CHAR(9)^", "blank", " A INT,| CUST_NAME CHAR(35)");
}

#[test]
fn the_hot_key_finishes_a_column() {
    for typed in ["CST_NA", "CST_NA,", "CST_NA CHAR(", "CST_NA CHAR(3"] {
        let whole = " A INT,| CUST_NAME CHAR(35),| B INT";
        check_hot_key(&format!(" A INT,| {typed}^| B INT"), "CST_NA", whole);
        check_hot_key(&format!(" A INT,| {typed}^"), "CST_NA", " A INT,| CUST_NAME CHAR(35)");
    }
    check_hot_key(" A INT| CST^", "CST", " A INT,| CUST_NAME CHAR(35)");
    check_hot_key(" A INT| CST^| B INT", "CST", " A INT,| CUST_NAME CHAR(35),| B INT");
    check_hot_key(" CST-NAME^ -- x", "CST-NAME", " CUST_NAME CHAR(35) -- x");
    check_hot_key(" \"CST\" NOT NULL^", "CST", " \"CUST_NAME\" CHAR(35) NOT NULL");
    check_hot_key(" CST^| PRIMARY KEY (A)", "CST", " CUST_NAME CHAR(35),| PRIMARY KEY (A)");
}

#[test]
fn the_hot_key_changes_a_column_and_keeps_the_rest() {
    check_hot_key(
        " `cst`         varchar(9)  NOT NULL, -- x^| PRIMARY KEY (`cst`)",
        "item",
        " `cust_name`   CHAR(35)    NOT NULL, -- x| PRIMARY KEY (`cust_name`)",
    );
    check_hot_key(" C DEC(9,|   2) NULL^", "item", " CUST_NAME CHAR(35)| NULL");
    check_hot_key(" C CHAR(2) NOT NULL FOR BIT DATA^", "item", " CUST_NAME CHAR(35) NOT NULL");
    check_hot_key(" C CHA^| B INT", "item", " CUST_NAME CHAR(35),| B INT");
    for other in [" A INT,| -- note^", " A INT,| UNIQUE (A)^", " A INT,| CHECK (|^| A > 0)"] {
        check_hot_key(other, "other", "");
    }
}

#[test]
fn sequence_numbers_stay_and_nothing_crosses_the_margin() {
    let card = |text: &str, number: u32| format!("{text:72}{number:08}\n");
    let clauses = "NOT NULL WITH DEFAULT 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'";
    let text = card("CREATE TABLE T (", 1) + &card(&format!(" C CHAR(3) {clauses}"), 2) + ");\n";
    let change = Change { name: Some("CUST_NAME"), declaration: None };
    let edit = with(&text, |input, layout| Sql.rewrite(input, layout, Target::Item(1), change));
    let first = card(" CUST_NAME CHAR(3) NOT NULL WITH DEFAULT", 2);
    let expected = [first.trim_end(), "   'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'"];
    assert_eq!(edit.unwrap().replacement, expected);
}

#[test]
fn renaming_follows_every_reference_and_nothing_else() {
    let script = "DROP TABLE IF EXISTS «t»;
        CREATE TABLE s.«t» (‹date› date CHECK (‹date› > date('date')), b date, UNIQUE (b, \"‹date›\"));
        CREATE TABLE u (date date REFERENCES «t» (‹date›), FOREIGN KEY (date) REFERENCES v (date));
        ALTER TABLE «t» ADD CONSTRAINT k PRIMARY KEY (‹date›), ALTER COLUMN ‹date› SET NOT NULL;
        ALTER TABLE u ADD FOREIGN KEY (date) REFERENCES «t» (‹date›), ADD UNIQUE (date);
        CREATE INDEX i ON «t» (‹date›);
        COMMENT ON COLUMN s.«t».‹date› IS 'date'; COMMENT ON TABLE «t» IS 't';
        INSERT INTO «t» (‹date›, b) VALUES ('date', NULL); -- date";
    let old = script.replace(['«', '»', '‹', '›'], "");
    let names = [(0, "depot".into()), (1, "open_dt".into())];
    let new = with(&old, |input, layout| Sql.rename(input, layout, &names)).unwrap();
    assert_eq!(new, script.replace("«t»", "depot").replace("‹date›", "open_dt"));
    let twins = with(&old, |input, layout| Sql.rename(input, layout, &[(1, "B".into())]));
    assert!(twins.unwrap_err().message.contains("two columns named"));
}

fn field(name: &str, written: &str, occurs: u32, values: &[&str]) -> RecordField {
    let values = values.iter().map(|value| value.to_string()).collect();
    RecordField {
        name: name.into(),
        declaration: format!("{name} {written},"),
        data_type: type_of(written),
        occurs,
        description: String::new(),
        conditions: vec![RecordCondition { name: "CODE".into(), values }],
    }
}

#[test]
fn a_written_record_runs_and_holds_its_rules() {
    let mut record = Record {
        name: "ORDER".into(),
        description: "It's */ text\r\n); DROP TABLE x;".into(),
        fields: vec![
            field("ORD_ID", "INTEGER", 1, &[]),
            field("REF_NBR", "DECIMAL(5)", 1, &["1 thru 9", "20"]),
            field("STAT_CD", "CHAR(2) DEFAULT 'A'", 1, &["A", "')"]),
            field("PHONE_NBR", "CHAR(10)", 3, &[]),
        ],
        key: vec!["ORD_ID".into()],
        alternate_keys: vec![vec!["REF_NBR".into()]],
    };
    let script = Sql.write_record(&record).unwrap();
    let expected = r#"-- It's */ text ); DROP TABLE x;
CREATE TABLE "ORDER" (
    ORD_ID  INTEGER NOT NULL,
    REF_NBR DECIMAL(5) NOT NULL,
    STAT_CD CHAR(2) DEFAULT 'A',
    PRIMARY KEY (ORD_ID),
    UNIQUE (REF_NBR),
    CHECK (REF_NBR IN (20) OR REF_NBR BETWEEN 1 AND 9),
    CHECK (STAT_CD IN ('A', ''')'))
);

CREATE TABLE ORDER_PHONE_NBR (
    ORD_ID    INTEGER NOT NULL,
    PHONE_NBR CHAR(10) NOT NULL,
    PRIMARY KEY (ORD_ID, PHONE_NBR),
    FOREIGN KEY (ORD_ID) REFERENCES "ORDER" (ORD_ID) ON DELETE CASCADE
);
"#;
    assert_eq!(script, expected);
    assert_eq!(Parser::parse_sql(&PostgreSqlDialect {}, &script).unwrap().len(), 2);
    assert_eq!(with(&script, |_, layout| (layout.items().count(), layout.problems.len())), (5, 0));
    let database = rusqlite::Connection::open_in_memory().unwrap();
    database.execute_batch(&script).unwrap();
    let insert = |row| database.execute(&format!("INSERT INTO \"ORDER\" VALUES ({row})"), []);
    let rows = ["1, 5, ''')'", "2, 5, 'A'", "2, 10, 'A'", "2, 20, 'B'", "2, 20, 'A'"];
    assert_eq!(rows.map(|row| insert(row).is_ok()), [true, false, false, false, true]);

    record.key.clear();
    assert!(Sql.write_record(&record).unwrap_err().message.contains("no single-valued key"));
}

#[test]
fn only_a_script_is_surely_sql() {
    let table = "CREATE TABLE t (a INT);";
    let is_sure = |text: &str| Sql.recognise(&text.replace("TABLE!", table)) == Likeness::Sure;
    for script in ["TABLE!", "/* x */ SET x = 1;\nTABLE!", "REM it's\nTABLE!", "USE x\nGO\nTABLE!"]
    {
        assert!(is_sure(script), "{script}");
    }
    let others = [
        "           EXEC SQL DECLARE T TABLE (A INT) END-EXEC.",
        "           SET A TO TRUE\n           EXEC SQL TABLE! END-EXEC.",
        " /* DCLGEN */\n EXEC SQL DECLARE T TABLE (A INT);\n DCL 1 T, 5 A BIN FIXED(31);",
        "#include <x.h>\nchar *s = \"TABLE!\";",
        "//STEP EXEC PGM=IKJEFT01\n//SYSIN DD *\nTABLE!\n/*",
        "import x\nx.run('''\nTABLE!''')",
        "# Schema\n\n    TABLE!",
        "Use this;\n```sql\nTABLE!\n```",
        "Create table definitions first:\n\n    TABLE!",
    ];
    others.iter().for_each(|other| assert!(!is_sure(other), "{other}"));
}

fn soup() -> impl Strategy<Value = String> {
    let pieces = "CREATE TABLE t (|ALTER TABLE t ADD |COMMENT ON |CREATE UNIQUE INDEX i ON t|a |t.a |\
        b INT|é| CHAR|DECIMAL|(|)|,|,\n|\n|\n|;| |'|\"|`|[|]|$$|q'|q'['|N'|\\|--|/*|*/|#|@|.|9|-|=|\
        PRIMARY KEY| UNIQUE| REFERENCES | FOR BIT DATA| FOR | LIKE | IS | AS |COLUMN |\nGO\n|\t|\
        FROM stdin|sp_addextendedproperty |CREATE DOMAIN |99999999999";
    let pieces = prop::sample::select(pieces.split('|').collect::<Vec<_>>());
    prop::collection::vec(pieces, 0..30).prop_map(|pieces| pieces.concat())
}

fn sql_types() -> impl Strategy<Value = DataType> {
    let strings = prop::sample::select(vec![
        (Category::Text, Storage::Display),
        (Category::National, Storage::National),
        (Category::National, Storage::Dbcs),
        (Category::Bytes, Storage::Binary),
        (Category::Bits, Storage::Binary),
    ]);
    prop_oneof![
        (strings, 1..40_000_u32, any::<bool>()).prop_map(
            |((category, storage), length, varying)| {
                DataType { varying, ..DataType::new(category, storage, Some(length)) }
            }
        ),
        (1..32_u32, 0..32_u32).prop_map(|(digits, scale)| {
            DataType::number(Storage::Packed, digits, scale.min(digits) as i32, true)
        }),
        (2..9_u64).prop_map(|bytes| DataType::integer(bytes, true)),
        (4..9_u64).prop_map(DataType::float),
        (21..33_u32).prop_map(|n| DataType::new(Category::Timestamp, Storage::Display, Some(n))),
    ]
}

proptest! {
    #![proptest_config(Config {
        cases: 600,
        rng_seed: RngSeed::Fixed(1995),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn no_input_panics(start in "(CREATE TABLE t \\(\n)?", rest in soup(), right in 5..60_u16) {
        let source = Source::new(start + &rest);
        let margins = (right < 20).then_some(Columns { left: 1 + right % 2, right: Some(right) });
        let settings = ReadSettings { margins, ..ReadSettings::default() };
        let input =
            Input { path: Path::new("t"), source: &source, settings: &settings, members: &NoMembers };
        let layout = Sql.read(&input);
        prop_assert!(layout.items().all(|(_, item)| item.data_type.is_some()));
        let _ = (Sql.recognise(&rest), Sql.read_declaration(&rest), Sql.descriptions(&input, &layout));
        let change = Change { name: Some("X"), declaration: Some("X INT,") };
        for at in 0..8 {
            Sql.line_content(&input, &layout, at);
            let _ = Sql.rewrite(&input, &layout, Target::Line(at), change);
            let _ = Sql.rewrite(&input, &layout, Target::Item(at as usize), change);
            let _ = Sql.rename(&input, &layout, &[(at as usize, "Y".into())]);
        }
    }

    #[test]
    fn a_rendered_template_reads_back_the_same(data_type in sql_types()) {
        let declaration = template::fill(&Sql.template(&data_type), &data_type);
        prop_assert_eq!(Sql.read_declaration(&declaration).unwrap().data_type, data_type);
    }
}
