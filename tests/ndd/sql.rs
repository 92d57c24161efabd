//! SQL scripts through `ndd layout`.

use serde_json::{Value, json};

use crate::common::Shop;

fn layout(name: &str, script: &str) -> Value {
    Shop::empty().write(name, script).json(&format!("layout {name}"))["files"][0].take()
}

/// `entries` are the names in order, with a colon after a table's. Each problem is a line and a
/// part of its message.
#[track_caller]
fn check(script: &str, entries: &str, problems: &[(u64, &str)]) {
    let file = layout("t.sql", script);
    let name = |item: &Value| {
        format!(
            "{}{}",
            item["name"].as_str().unwrap(),
            if item["kind"] == "group" { ":" } else { "" }
        )
    };
    let names: Vec<_> = file["items"].as_array().unwrap().iter().map(name).collect();
    assert_eq!(names.join(" "), entries);
    let found = file["problems"].as_array().unwrap();
    assert_eq!(found.len(), problems.len(), "{found:#?}");
    for (found, (line, message)) in found.iter().zip(problems) {
        assert_eq!(found["line"], *line, "{found}");
        assert!(found["message"].as_str().unwrap().contains(message), "{found}");
    }
}

#[test]
fn a_member_with_no_ending_is_known_by_its_content() {
    let file = layout("DEPOT", "CREATE TABLE \"SHOP\".\"DEPOT\" (\n  RENT_AMT DECIMAL(11, 2));\n");
    assert_eq!(file["language"], "sql");
    let number = json!({"category": "number", "storage": "packed", "length": 11, "scale": 2,
        "signed": true, "varying": false});
    let column = json!({"name": "RENT_AMT", "kind": "field", "level": 2, "line": 2, "offset": null,
        "size": null, "occurs": 1, "type": number});
    assert_eq!(file["items"][1], column);
}

#[test]
fn db2() {
    let script = "GRANT CREATE TABLE, ALTER TABLE TO X;
        CREATE TABLE <SCHEMA>.T (ID# INT GENERATED ALWAYS AS IDENTITY (START WITH 1, CACHE 9),
          TS TIMESTAMP NOT NULL WITH DEFAULT
            CURRENT TIMESTAMP, PERIOD CHAR(2), PERIOD BUSINESS_TIME (A, B)) IN DB.TS@
        ALTER TABLE T ADD COLUMN A INT ADD B DATE ADD VERSIONING USE HISTORY TABLE H@
        CREATE TABLE H LIKE T;
        CREATE OR REPLACE TABLE LIB/LONG_NAME FOR SYSTEM NAME L (C FOR COLUMN CC CHAR(1));";
    check(script, "T: ID# TS PERIOD A B H: ID# TS PERIOD A B LONG_NAME: C", &[]);
}

#[test]
fn postgresql() {
    let script = "\\connect it's
        CREATE FUNCTION f() RETURNS void AS $x$ CREATE TABLE ghost (x int); $x$;
        /* a /* nested */ CREATE TABLE ghost (x int); */
        CREATE UNLOGGED TABLE IF NOT EXISTS public.t (key text, tags text[] DEFAULT ARRAY['a', 'b'],
          path text DEFAULT 'C:\\', EXCLUDE USING gist (key WITH =)) PARTITION BY RANGE (key);
        ALTER TABLE t ALTER COLUMN key ADD GENERATED ALWAYS AS IDENTITY (START WITH 1);
        COPY t (key) FROM stdin;\nit's CREATE TABLE ghost (x int);\n\\.
        ALTER TABLE ONLY t ADD COLUMN IF NOT EXISTS a int, ADD b uuid, OWNER TO x;";
    check(script, "t: key tags path a b", &[]);
}

#[test]
fn mysql() {
    let script = "# it's a dump
        CREATE TABLE `t` (`a``b` int unsigned, `key` enum('x,y','\\''), date date, # it's
          KEY date (date), FULLTEXT KEY f (`key`(3))) ENGINE=InnoDB;
        INSERT INTO `t` VALUES ('\\'); CREATE TABLE ghost (x int);');
        DELIMITER $$
        CREATE PROCEDURE p() BEGIN CREATE TEMPORARY TABLE scratch (x int); END $$
        DELIMITER ;
        ALTER TABLE t ADD c int AFTER date, ADD COLUMNS (d int), ADD INDEX (c), ALGORITHM=COPY;
        DELIMITER $$";
    check(script, "t: a`b key date c d", &[]);
}

#[test]
fn oracle() {
    let script = "REM don't CREATE TABLE ghost (x int)
        CREATE TABLE t SHARING=METADATA (a NUMBER(*,0) CONSTRAINT n NOT NULL ENABLE,
          prompt VARCHAR2(9 CHAR) DEFAULT q'[it's, (]', SUPPLEMENTAL LOG DATA (ALL) COLUMNS)
        /
        ALTER TABLE t ADD (b DATE, CONSTRAINT k PRIMARY KEY (a));
        CREATE TABLE u AS SELECT CAST(a AS INT) FROM t;";
    check(script, "t: a prompt b u:", &[]);
}

#[test]
fn sql_server() {
    let script = "CREATE TYPE [Flag] FROM bit NOT NULL
        CREATE TABLE [dbo].[Order Details]([a] [dbo].[Flag], [total] AS ([a] * 2),
          [c] [nvarchar](max) NULL, INDEX i NONCLUSTERED (a),) ON [PRIMARY]
        GO
        ALTER TABLE [Order Details] ADD d int, e money
        SELECT x, y z FROM w
        ALTER TABLE [Order Details] ADD DEFAULT (0) FOR [d]";
    check(script, "Order Details: a total c d e", &[]);
    assert_eq!(layout("t.sql", script)["items"][1]["type"]["category"], "bits");
}

#[test]
fn sqlite() {
    check("CREATE TABLE t(name,seq, 'x' ANY) WITHOUT ROWID;", "t: name seq x", &[]);
}

#[test]
fn a_fault_loses_nothing_else() {
    let check = |fault: &str, entries: &str, line, message| {
        let script =
            format!("CREATE TABLE t (\n{fault}\n b CHAR(1) DEFAULT 'y');\nCREATE TABLE u (c INT);");
        check(&script, &format!("t: {entries} u: c"), &[(line, message)]);
    };
    check(" a INT", "a b", 2, "comma is missing");
    check(" a CHAR(x),", "b", 2, "a: (x) is not a size");
    check(" a CHAR(3,", "b", 2, "parenthesis is not closed");
    check(" a CHAR(3)),", "a b", 2, "ends the table too early");
    check(" a CHAR(1) DEFAULT 'x,", "b", 2, "is not closed");
    check(" a INT;", "a", 1, "the columns of t are not closed");
    let deep = format!(" a INT DEFAULT {}1{},", "(".repeat(128), ")".repeat(128));
    check(&deep, "b", 2, "the limit of 128 nested parentheses");
}

#[test]
fn a_stray_quote_in_data_loses_no_table() {
    check("INSERT INTO x VALUES ('O'Hara');\nCREATE TABLE t (a CHAR DEFAULT 'y');", "t: a", &[]);
    check("/* open\nCREATE TABLE t (a INT);", "t: a", &[(1, "comment is not closed")]);
}
