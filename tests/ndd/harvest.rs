//! `ndd harvest`.

use serde_json::{Value, json};

use crate::common::Shop;

/// Entries separated by `;`, as a fixed-format copybook. One that starts with `*` is a comment.
fn copybook(entries: &str) -> String {
    let line = |entry: &str| match entry.trim() {
        comment if comment.starts_with('*') => format!("      {comment}\n"),
        entry => format!("       {entry}.\n"),
    };
    entries.split(';').map(line).collect()
}

fn shop_with(files: &[(&str, &str)]) -> Shop {
    let shop = Shop::new();
    for (path, text) in files {
        let text = if path.ends_with(".cpy") { copybook(text) } else { (*text).to_owned() };
        shop.write(&format!("src/{path}"), text);
    }
    shop
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|entry| entry[field].as_str().unwrap()).collect()
}

fn findings(shop: &Shop) -> Vec<Value> {
    let audit = shop.json("audit");
    audit["files"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|file| file["findings"].as_array().unwrap().clone())
        .collect()
}

/// Harvests these elements, after which the audit knows every item and reports only `differing`,
/// which the harvest listed too; and a second run changes nothing.
#[track_caller]
fn check(files: &[(&str, &str)], elements: &[&str], differing: &[&str]) -> Value {
    let shop = shop_with(files);
    let harvest = shop.json("harvest --approve");
    assert_eq!(each(&harvest["elements"], "name"), elements);

    let faults: Value = findings(&shop).into_iter().filter(|it| it["code"] != "name").collect();
    assert_eq!(each(&faults, "item"), differing, "{faults:#}");
    assert!(each(&faults, "code").iter().all(|code| *code == "representation"), "{faults:#}");
    let conflicts = harvest["conflicts"].as_array().unwrap().iter();
    let representations = conflicts.flat_map(|it| it["representations"].as_array().unwrap());
    let listed = representations
        .filter(|it| it["is_standard"] == false)
        .flat_map(|it| each(&it["places"], "item"));
    assert_eq!(listed.collect::<Vec<_>>(), differing);

    let database = || std::fs::read(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    let before = database();
    let again = shop.json("harvest --approve");
    assert_eq!((&again["elements"], &again["words"]), (&json!([]), &json!([])));
    assert_eq!(again["conflicts"], harvest["conflicts"]);
    assert!(database() == before && !shop.path("src/prod/dd_support").exists());
    harvest
}

#[test]
fn prefixes_and_spellings_come_to_one_element() {
    let files = [
        ("prod/A.cpy", "01 CUST-REC; 05 CUST-ID PIC 9(9); 05 CUST-FIRST-NAME PIC X(20)"),
        ("prod/B.cpy", "01 X-REC; 05 XREF-CUST-ID PIC 9(9); 05 XREF-CUST-FNAME PIC X(20)"),
        ("prod/C.cpy", "01 WS-CUSTOMER-ID PIC X(9); 01 WS-CUSTID PIC 9(9)"),
    ];
    check(&files, &["customer first name", "customer identifier"], &["WS-CUSTOMER-ID"]);
}

#[test]
fn ties_go_to_production_then_to_records() {
    let (text, digits) = ("01 R; 05 CARD-NUM PIC X(16)", "01 R; 05 CARD-NO PIC 9(18)");
    check(&[("prod/A.cpy", text), ("dev/B.cpy", digits)], &["card number"], &["CARD-NO"]);
    check(&[("dev/A.cpy", text), ("prod/B.cpy", digits)], &["card number"], &["CARD-NUM"]);
    let work = "01 WS-CARD-NO PIC 9(18)";
    check(&[("dev/A.cpy", text), ("dev/B.cpy", work)], &["card number"], &["WS-CARD-NO"]);
}

#[test]
fn words_are_learned_split_and_settled() {
    let record = "01 R; 05 ACCT-EXPIRAION-DATE PIC X(10); 05 ACCT-ZEBRAFISH-CD PIC X; \
                  05 CST-ADDR1 PIC X(30); 05 PART-CST PIC 9(5); 05 ACCT-CURR-CD PIC XXX; \
                  05 CUST-NO PIC 9(5); 05 ORD-CST-ID PIC 9; 05 ORD-COST-ID PIC 99";
    let elements = [
        "account currency code",
        "account expiration date",
        "account zebrafish code",
        "customer address 1",
        "customer number",
        "order cost identifier",
        "part cost",
    ];
    let harvest = check(&[("prod/A.cpy", record)], &elements, &["ORD-CST-ID"]);
    assert_eq!(each(&harvest["words"], "word"), ["expiration", "zebrafish"]);
}

#[test]
fn a_longer_way_to_say_a_name_becomes_its_alias() {
    let files = [
        ("prod/A.cpy", "01 A; 05 CUST-NBR PIC 9(7); 05 CUST-TYPE-CD PIC XX; 05 ITEM-NBR PIC 9(8)"),
        ("prod/B.cpy", "01 B; 05 ORD-CUST-NO PIC 9(7); 05 ORD-ITEM-NBR PIC 99; 05 ORD-TOT PIC 9"),
        ("prod/C.cpy", "01 C; 05 CUST-TYPE PIC XX; 05 CUST-ORD-TOT PIC 9; 05 CUST-RPT-NO PIC 9(7)"),
        ("prod/D.cpy", "01 D; 05 ACCT-ID PIC X(9); 05 LOAN-ACCT-ID PIC X(9)"),
    ];
    let elements = [
        "account identifier",
        "customer number",
        "customer order total",
        "customer report number",
        "customer type code",
        "item number",
        "loan account identifier",
        "order item number",
        "order total",
    ];
    let harvest = check(&files, &elements, &[]);
    assert_eq!(harvest["elements"][1]["meaning"]["aliases"], json!(["ORD-CUST-NO"]));
}

#[test]
fn a_code_says_what_its_condition_says_and_no_more() {
    let record = "01 R; 05 ORD-MSG PIC X(9); 88 NO-MSG VALUE SPACES; 05 ORD-FORM PIC XX; \
                  88 FLG-ORD-YY-MM VALUE 'A '; 88 IS-CUST-COPY VALUE 'B'; 88 FORM-7 VALUE '7'";
    let harvest = check(&[("prod/A.cpy", record)], &["order form", "order message"], &[]);
    let codes = &harvest["elements"][0]["meaning"]["nature"]["codes"];
    assert_eq!(each(codes, "value"), ["7", "A", "B"]);
    assert_eq!(each(codes, "meaning"), ["form 7", "yy mm", "customer copy"]);
    assert_eq!(harvest["elements"][1]["meaning"]["nature"], Value::Null);
}

#[test]
fn names_that_shorten_alike_stay_apart() {
    let table = "CREATE TABLE t (order_abcdefghijklmnopq_id INT, order_abcdefghijklmnopz_id DATE);";
    let elements = ["order abcdefghijklmnopq identifier", "order abcdefghijklmnopz identifier"];
    let harvest = check(&[("prod/t.sql", table)], &elements, &[]);
    assert_eq!(each(&harvest["elements"], "mnemonic"), ["ORD-ABCDE-ID", "ORD-ABCDE-ID-2"]);
}

#[test]
fn comments_and_conditions_give_the_meaning() {
    let record = "01 R; * Whether the account can be used; 05 ACCT-STATUS PIC X; \
                  88 ACCT-KNOWN VALUE 'A' 'C'; 88 ACCT-STATUS-ACTIVE VALUE 'A'; 88 ACCT-CLOSED VALUE 'C'";
    let element = &check(&[("prod/A.cpy", record)], &["account status"], &[])["elements"][0];
    assert_eq!(element["meaning"]["description"], "Whether the account can be used");
    let codes = json!([{"value": "A", "meaning": "active"}, {"value": "C", "meaning": "closed"}]);
    assert_eq!(element["meaning"]["nature"]["codes"], codes);
}

#[test]
fn one_element_has_one_meaning_in_all_languages() {
    let files = [
        (
            "prod/A.cpy",
            "01 R; 05 CUST-NAME PIC X(35); 05 CUST-BAL PIC S9(9)V99 COMP-3; 05 CUST-OPEN-DT PIC X(10)",
        ),
        ("prod/a.pli", " DCL 1 R, 5 CUST_NAME CHAR(35), 5 CUST_BAL FIXED DEC(11,2);\n"),
        ("prod/a.h", "struct r { char cust_name[36]; };\n"),
        (
            "prod/a.sql",
            "CREATE TABLE Customer (CustomerName CHAR(35), Balance DECIMAL(11,2), OpenDate DATE);",
        ),
    ];
    let harvest = check(&files, &["customer balance", "customer name", "customer open date"], &[]);
    let templates = |at: usize| &harvest["elements"][at]["attributes"]["templates"];
    assert_eq!([templates(0), templates(1)], [&Value::Null; 2]);
    assert_eq!(templates(2).as_object().unwrap().keys().collect::<Vec<_>>(), ["sql"]);
}

#[test]
fn unusual_types_read_back() {
    let record = "01 R; 05 ORD-A PIC -ZZ,ZZ9.99; 05 ORD-B PIC S9(9) COMP-5; 05 ORD-C PIC S9(29)V99 COMP-3; \
                  05 ORD-D PIC X(40000); 05 ORD-E PIC N(5); 05 ORD-F POINTER; 05 ORD-G PIC VPP99; \
                  05 ORD-H PIC S9 SIGN LEADING SEPARATE; 05 ORD-J COMP-1; 05 ORD-K PIC 99PP";
    let table = "CREATE TABLE t (ord_l TEXT, ord_m UUID, ord_n TIMESTAMP(3), ord_p BLOB, ord_q BOOLEAN, ord_r NUMERIC);";
    let names =
        "abcdefghjklmnpqr".chars().map(|letter| format!("order {letter}")).collect::<Vec<_>>();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    check(&[("prod/A.cpy", record), ("prod/t.sql", table)], &names, &[]);
}

#[test]
fn tables_lend_their_names_and_teach_prime_words() {
    let tables = "CREATE TABLE albums (album_id INT, title VARCHAR(80));
                  CREATE TABLE customers (id INT, first_name VARCHAR(40), company TEXT, album_id INT);";
    let elements = [
        "album identifier",
        "album title",
        "customer company",
        "customer first name",
        "customer identifier",
    ];
    let harvest = check(&[("prod/t.sql", tables)], &elements, &[]);
    assert_eq!(harvest["words"][0]["prime"]["group"], "album");
}

#[test]
fn map_fields_are_left_out() {
    let map = "01 SIGNONI; 02 USERIDL COMP PIC S9(4); 02 USERIDF PIC X; 02 FILLER REDEFINES USERIDF; \
               03 USERIDA PIC X; 02 USERIDI PIC X(8); 01 SIGNONO REDEFINES SIGNONI; \
               02 FILLER PIC X(3); 02 USERIDO PIC X(8); 01 USER-ID PIC X(8)";
    let harvest = shop_with(&[("prod/MAP.cpy", map)]).json("harvest");
    assert_eq!(each(&harvest["elements"], "name"), ["user identifier"]);
    assert_eq!(harvest["summary"]["map_fields"], 5);
}

#[test]
fn approval_reaches_earlier_proposals_of_the_same_files_only() {
    let shop = shop_with(&[
        ("prod/A.cpy", "01 R; 05 CUST-ID PIC 9(9); 05 CUST-NAME PIC X(30); 05 CUST-ZIP PIC X(5)"),
        ("dev/B.cpy", "01 R; 05 ACCT-ID PIC 9(9)"),
    ]);
    let with = |status: &str| {
        each(&shop.json(&format!("search --status {status}"))["elements"], "name").join(", ")
    };
    assert!(shop.ndd("harvest --approve --dry-run").ok().contains("Would approve 4 new elements"));
    assert_eq!(with("standard") + &with("proposed"), "");

    shop.ndd("element propose 'customer name'").ok();
    assert_eq!(each(&shop.json("harvest")["conflicts"], "element"), ["customer name"]);
    shop.ndd("element reject 'customer zip' -m unwanted").ok();
    let text = shop.ndd("harvest prod --approve").ok();
    assert!(
        text.contains("prod/A.cpy:4: CUST-ZIP is left out: customer zip was rejected"),
        "{text}"
    );
    assert_eq!(with("standard"), "customer identifier");
    assert_eq!(with("proposed"), "account identifier, customer name");
}

#[test]
fn anyone_harvests_and_only_an_administrator_approves() {
    let shop = shop_with(&[("prod/A.cpy", "01 R; 05 CUST-ZEBRA-ID PIC 9(9)")]);
    let database = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    database.execute("UPDATE role SET principal = 'someone-else'", []).unwrap();
    shop.ndd("harvest --approve").fails(1, "only an administrator");
    let harvest = shop.json("harvest");
    assert_eq!(each(&harvest["elements"], "name"), ["customer zebra identifier"]);
    assert_eq!(each(&harvest["words"], "word"), ["zebra"]);
}

#[test]
fn names_with_no_prime_word_are_set_apart() {
    let record = "01 CUST-ID PIC 9(9); 01 WS-EDIT-MONTH PIC 99; 88 WS-WINTER VALUE 12 1 2";
    let shop = shop_with(&[("dev/A.cpy", record)]);
    let harvest = shop.json("harvest --dry-run");
    assert_eq!(harvest["doubtful"], json!(["edit month"]));
    assert_eq!(
        each(&harvest["elements"][1]["meaning"]["nature"]["codes"], "value"),
        ["1", "2", "12"]
    );
    let text = shop.ndd("harvest").ok();
    let (sound, doubted) = text.split_once("With no prime word").unwrap();
    assert!(sound.contains("CUST-ID") && doubted.contains("EDIT-MONTH"), "{text}");
}

#[test]
fn a_conflict_shows_a_standard_that_no_item_has() {
    let shop = shop_with(&[("dev/A.cpy", "01 CUST-NAME PIC X(30)")]);
    shop.ndd("element propose 'customer name'").ok();
    assert!(shop.ndd("harvest").ok().contains("standard  alphanumeric 35  none of these items"));
}
