//! `audit --format sarif`.

use serde_json::{Value, json};

use crate::audit::fixture::{copybook, each, shop};
use crate::common::Shop;

fn run(shop: &Shop, arguments: &str) -> Value {
    let log = shop.ndd(&format!("audit --format sarif {arguments}")).stdout;
    serde_json::from_str::<Value>(&log).unwrap()["runs"][0].take()
}

#[test]
fn a_result_has_its_rule_level_and_place() {
    let shop = shop();
    shop.write("src/dev/a ö.sql", "CREATE TABLE t (\n/* 𐐀 */ cust_name CHAR(30), \"{0}\" INT);\n");
    let run = run(&shop, "");
    assert_eq!(each(&run["results"], "level"), ["error", "warning"]);
    let result = &run["results"][0];
    let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!([&rule["id"], &result["ruleId"]], ["representation"; 2]);
    let place = json!({
        "artifactLocation": { "uri": "dev/a%20%C3%B6.sql", "uriBaseId": "IFD" },
        "region": { "startLine": 2, "startColumn": 19, "endColumn": 27, "snippet": { "text": "CHAR(30)" } },
    });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert_eq!(run["originalUriBaseIds"]["IFD"]["uri"], "file://$SHOP/ifd/");
    assert!(run["results"][1]["message"]["text"].as_str().unwrap().contains("{{0}}"));
}

#[test]
fn files_can_be_named_as_their_repository_names_them() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X"]);
    copybook(&shop, "B.cpy", &["CUST-NAME PIC X"]);
    let artifact = |arguments| {
        run(&shop, arguments)["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
            .take()
    };
    assert_eq!(
        artifact("--sarif-root ."),
        json!({ "uri": "src/dev/A.cpy", "uriBaseId": "SRCROOT" })
    );
    assert_eq!(artifact("src/B.cpy --summary"), json!({ "uri": "file://$SHOP/src/B.cpy" }));
}
