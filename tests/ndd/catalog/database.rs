//! Harvesting a live SQLite database.

use std::fs;

use rusqlite::Connection;
use serde_json::json;

use super::{check_links, check_report, entries_of};
use crate::common::Shop;

const SCHEMA: &str = r#"
CREATE TABLE customer (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name VARCHAR(40) NOT NULL -- As on the passport
);
CREATE UNIQUE INDEX by_name ON customer (name);
CREATE TABLE "order line" (
    order_number INT, line_number INT, customer_id INTEGER REFERENCES Customer,
    PRIMARY KEY (line_number, order_number)
) WITHOUT ROWID;
CREATE VIEW names AS SELECT name FROM customer;
CREATE VIRTUAL TABLE notes USING fts5(body);
INSERT INTO customer VALUES (1, 'Ada');
"#;

fn live(shop: &Shop, file: &str) -> Connection {
    let database = Connection::open(shop.path(file)).unwrap();
    database.execute_batch(SCHEMA).unwrap();
    database
}

#[test]
fn tables_keys_and_columns_are_harvested_and_the_database_stays_as_it_was() {
    let shop = Shop::new();
    drop(live(&shop, "shop.db"));
    let bytes = fs::read(shop.path("shop.db")).unwrap();
    shop.ndd("harvest shop.db --dry-run").ok();
    assert_eq!(shop.json("catalog list")["entries"], json!([]));

    let summary = json!({ "entry": "database:shop", "tables": 2, "foreign_keys": 1, "gone": [] });
    assert_eq!(shop.json("harvest shop.db")["database"], summary);
    let name = shop.ndd("element show 'customer name'").ok();
    assert!(name.contains("proposed") && name.contains("As on the passport"), "{name}");
    let keys = json!({ "columns": "2", "primary key": "id", "unique keys": "name" });
    assert_eq!(shop.json("catalog show shop.customer")["attributes"], keys);
    let line = shop.json("catalog show 'shop.order line'");
    assert_eq!(line["attributes"]["primary key"], "line_number, order_number");
    check_report(&shop, "'shop.order line' --via refers-to", &["table:shop.customer"]);
    check_report(&shop, "'customer name' --impact", &["database:shop", "table:shop.customer"]);

    let exported = shop.ndd("export").ok();
    shop.ndd("harvest shop.db").ok();
    assert_eq!(shop.ndd("export").ok(), exported);
    assert_eq!(fs::read(shop.path("shop.db")).unwrap(), bytes);
}

#[test]
fn a_second_harvest_follows_a_database_that_is_in_use() {
    let shop = Shop::new();
    let database = live(&shop, "shop.db");
    database.execute_batch("PRAGMA journal_mode = WAL").unwrap();
    shop.ndd("harvest shop.db").ok();
    shop.ndd("catalog edit shop.customer --description 'Who buys'").ok();
    database
        .execute_batch(
            r#"DROP TABLE "order line"; DROP INDEX by_name; DROP VIEW names;
               ALTER TABLE customer DROP name;
               ALTER TABLE customer ADD birth_date DATE; BEGIN; CREATE TABLE unfinished (a INT)"#,
        )
        .unwrap();
    let gone = shop.json("harvest shop.db")["database"]["gone"].take();
    assert_eq!(gone, json!(["table:shop.order line"]));
    check_links(&shop, "database:shop", &["contains table:shop.customer"]);
    let table = shop.json("catalog show shop.customer");
    assert_eq!(table["attributes"], json!({ "columns": "2", "primary key": "id" }));
    assert_eq!(table["description"], "Who buys");
    let linked = entries_of(&table["links"]);
    assert!(linked.contains(&"element:customer birth date"), "{linked:?}");
    assert!(!linked.contains(&"element:customer name"), "{linked:?}");
}

#[test]
fn two_databases_are_kept_apart_and_a_damaged_one_is_refused() {
    let shop = Shop::new();
    drop((live(&shop, "shop.db"), live(&shop, "shop.sqlite")));
    shop.ndd("harvest shop.db").ok();
    shop.ndd("harvest shop.sqlite").fails(1, "--name");
    shop.ndd("harvest shop.sqlite --name test").ok();
    check_links(
        &shop,
        "database:test",
        &["contains table:test.customer", "contains table:test.order line"],
    );
    shop.ndd("harvest shop.db dev").fails(2, "by itself");
    shop.ndd("harvest dev --name x").fails(2, "--name");
    let cut = &fs::read(shop.path("shop.db")).unwrap()[..300];
    shop.write("cut.db", cut).ndd("harvest cut.db").fails(2, "cannot read the database");
}
