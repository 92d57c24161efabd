//! Reading COBOL.

use serde_json::{Value, json};

use crate::common::Shop;

const CUSTOMER: &str = "       01  CUST-REC.
           05  CUST-KIND        PIC 9 COMP.
               88  CUST-RETAIL  VALUE 1.
           05  CUST-BAL-AMT     PIC S9(9)V99 COMP-3.
           05  CUST-NEXT        USAGE POINTER.
";

fn layout(shop: &Shop, arguments: &str) -> Value {
    shop.json(&format!("layout {arguments}"))["files"][0].take()
}

fn column(file: &Value, key: &str) -> Value {
    file["items"].as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn prints_every_entry() {
    let shop = Shop::empty();
    let file = layout(shop.write("CUST", CUSTOMER), "CUST");
    assert_eq!(file["language"], "cobol");
    assert_eq!(column(&file, "kind"), json!(["group", "field", "condition", "field", "field"]));
    assert_eq!(column(&file, "offset"), json!([0, 0, null, 2, 8]));
    assert_eq!(
        file["items"][3]["type"],
        json!({"category": "number", "storage": "packed", "length": 11, "scale": 2, "signed": true, "varying": false})
    );
}

#[test]
fn the_dialect_decides_sizes() {
    let shop = Shop::empty();
    shop.write("CUST.cpy", CUSTOMER);
    for (dialect, sizes) in
        [("ibm", json!([12, 2, null, 6, 4])), ("gnucobol", json!([15, 1, null, 6, 8]))]
    {
        assert_eq!(column(&layout(&shop, &format!("CUST.cpy --dialect {dialect}")), "size"), sizes);
    }
}

#[test]
fn a_member_beside_the_file_is_laid_out_in_place() {
    let shop = Shop::empty();
    shop.write("ADDR.cpy", "           05  :TAG:-CITY PIC X(20).\n");
    shop.write(
        "SHIP.cpy",
        "       01  SHIP.\n           COPY ADDR REPLACING ==:TAG:== BY ==SHIP==.\n",
    );
    let file = layout(&shop, "SHIP.cpy");
    assert_eq!(column(&file, "name"), json!(["SHIP", "SHIP-CITY"]));
    assert_eq!(column(&file, "size"), json!([20, 20]));
}

#[test]
fn an_unreadable_entry_has_its_line_and_the_rest_is_read() {
    let shop = Shop::empty();
    let file = layout(shop.write("CUST.cpy", CUSTOMER.replace("S9(9)", "S9(9")), "CUST.cpy");
    assert_eq!(file["problems"][0]["line"], 4);
    assert_eq!(column(&file, "name"), json!(["CUST-REC", "CUST-KIND", "CUST-RETAIL", "CUST-NEXT"]));
}

#[test]
fn special_names_change_what_a_picture_means() {
    let data = "       DATA DIVISION.\n       WORKING-STORAGE SECTION.
       01  A PIC Z.ZZ9.\n       01  B PIC Z9,999 VALUE 1,5.\n       01  C PIC ZZ9,99.\n";
    let names = "       PROGRAM-ID. P.\n       ENVIRONMENT DIVISION.\n       CONFIGURATION SECTION.
       SPECIAL-NAMES.\n           CURRENCY SIGN IS 'F'
           CURRENCY 'EUR ' WITH PICTURE SYMBOL 'U'\n           DECIMAL-POINT IS COMMA.\n";
    let money = "       01  D PIC FFF9,99.\n       01  E PIC UU9,99.\n";
    let check = |text: &str, sizes: Value, scales: Value| {
        let file = layout(Shop::empty().write("P.cbl", text), "P.cbl");
        assert_eq!((&file["problems"], column(&file, "size")), (&json!([]), sizes));
        let types = json!({"items": column(&file, "type")});
        assert_eq!(column(&types, "scale"), scales);
    };
    check(&[names, data, money].concat(), json!([5, 6, 6, 7, 9]), json!([0, 3, 2, 2, 2]));
    check(data, json!([5, 6, 6]), json!([3, 0, 2]));
}
