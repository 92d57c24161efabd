//! Generated records and twins.

use std::process::Command;

use serde_json::Value;

use super::{check_audit, copybook, each, kennel};
use crate::common::Shop;

const LANGUAGES: [(&str, &str); 5] =
    [("cobol", "cpy"), ("pli", "inc"), ("c", "h"), ("sql", "sql"), ("pxplus", "pxp")];

/// The record of each group that has members, in the sample and in the kennel.
fn records(language: &str) -> Vec<String> {
    let of_shop = |shop: Shop| {
        let groups = each(&shop.json("group list")["groups"], "name").into_iter();
        let outcomes =
            groups.map(move |group| shop.ndd(&format!("generate '{group}' --language {language}")));
        let written: Vec<String> = outcomes
            .filter(|outcome| !outcome.stderr.contains("has no members"))
            .map(|outcome| outcome.ok())
            .collect();
        assert!(!written.is_empty());
        written
    };
    [Shop::demo(), kennel()].into_iter().flat_map(of_shop).collect()
}

#[test]
fn a_record_audits_clean_with_or_without_its_support_file() {
    let shop = kennel();
    for (language, ending) in LANGUAGES {
        for (name, prefix) in
            [("PLAIN", ""), ("WS", "--prefix ws"), ("LONG", "--prefix some-long-")]
        {
            let (command, file) = (
                format!("generate kennel --language {language} {prefix}"),
                format!("{name}.{ending}"),
            );
            shop.ndd(&format!("{command} -o dev/{file}")).ok();
            check_audit(&shop, &format!("dev/{file}"), &[], 100.0);
            assert!(
                shop.read(&format!("src/dev/dd_support/{file}.toml"))
                    .contains("kennel status code")
            );
            if name != "LONG" {
                shop.write(&format!("src/dev/bare/{file}"), shop.ndd(&command).ok());
                check_audit(&shop, &format!("dev/bare/{file}"), &[], 100.0);
            }
        }
    }
    let cobol = shop.read("src/dev/WS.cpy");
    assert!(cobol.lines().all(|line| line.len() <= 72), "{cobol}");
    assert!(cobol.contains("88  WS-KNL-STATUS-OPEN") && cobol.contains("OCCURS 3"), "{cobol}");
    shop.ndd("generate kennel --language c -o dev/WS.h").fails(1, "--force");
    shop.ndd("generate kennel --language c -o dev/WS.h --force").ok();
    shop.ndd("generate kennel --language c -o prod/K.h").fails(1, "only by check-in");
    shop.ndd("generate kennel --language c --prefix 'a;b'").fails(2, "cannot begin a name");
}

#[test]
fn every_group_of_the_sample_audits_at_100_percent() {
    let shop = Shop::demo();
    std::fs::create_dir(shop.path("made")).unwrap();
    shop.ndd("link made").ok();
    for group in each(&shop.json("group list")["groups"], "name") {
        if shop.json(&format!("group show '{group}'"))["members"] != Value::Array(Vec::new()) {
            for (language, ending) in LANGUAGES {
                let text = shop.ndd(&format!("generate '{group}' --language {language}")).ok();
                shop.write(&format!("made/{group}.{ending}"), text);
            }
        }
    }
    let audit = shop.json("audit made");
    assert_eq!(audit["summary"]["percent"], 100.0, "{audit:#}");
}

#[test]
fn a_twin_has_the_same_layout_and_standard_names() {
    let shop = kennel();
    copybook(
        &shop,
        "prod/THEIRS.cpy",
        &["DOGHOUSE PIC X(35)", "K1 PIC 9(6)", "K2 PIC 9(6)", "K3 PIC X REDEFINES K2"],
    );
    shop.ndd("element change KNL-NBR --alias K1,K2").ok();
    shop.ndd("element approve KNL-NBR").ok();
    let outcome = shop.ndd("generate --twin prod/THEIRS.cpy -o dev/OURS.cpy").exits(0);
    assert!(outcome.stderr.contains("no standard name: K2, K3"), "{outcome:?}");
    let [theirs, ours] = ["prod/THEIRS.cpy", "dev/OURS.cpy"]
        .map(|file| shop.json(&format!("layout {file}"))["files"][0]["items"].take());
    assert_eq!(each(&ours, "name"), ["REC", "KNL-NAME", "KNL-NBR", "K2", "K3"]);
    for (theirs, ours) in theirs.as_array().unwrap().iter().zip(ours.as_array().unwrap()) {
        assert!(["offset", "size", "type"].iter().all(|field| theirs[field] == ours[field]));
    }
}

#[test]
fn the_twin_of_an_exempt_file_is_exempt_too() {
    let shop = Shop::demo();
    shop.ndd("generate --twin vendor/PCLNMAN.cpy -o dev/MANIFEST.cpy").ok();
    assert!(shop.read("ifd/dev/MANIFEST.cpy").contains(" CUST-SHIP-TO-NAME "));
    assert_eq!(shop.json("audit dev/MANIFEST.cpy")["summary"]["percent"], 100.0);
    let outcome = shop.ndd("generate --twin prod/INVOICE.cpy -o dev/BILL.cpy").exits(0);
    assert!(outcome.stderr.contains("keeps 2 items from complying"), "{outcome:?}");
}

#[test]
fn generated_sql_runs_in_sqlite() {
    for record in records("sql") {
        let database = rusqlite::Connection::open_in_memory().unwrap();
        database.execute_batch(&record).unwrap_or_else(|error| panic!("{error} in {record}"));
    }
}

fn check_compiles(language: &str, (file, program): (&str, &str), compiler: &[&str]) {
    let shop = Shop::empty();
    for record in records(language) {
        shop.write("RECORD", &record).write(file, program);
        let outcome = shop.run(
            Command::new(compiler[0]).args(&compiler[1..]).arg(file).current_dir(shop.path("")),
        );
        assert_eq!(outcome.code, Some(0), "{} in {record}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs cobc"]
fn generated_cobol_compiles() {
    let lines = [
        "IDENTIFICATION DIVISION.",
        "PROGRAM-ID. P.",
        "DATA DIVISION.",
        "WORKING-STORAGE SECTION.",
        "COPY \"RECORD\".",
        "PROCEDURE DIVISION.",
        "    GOBACK.",
    ];
    let program: String = lines.map(|line| format!("       {line}\n")).concat();
    check_compiles("cobol", ("p.cbl", &program), &["cobc", "-fsyntax-only"]);
}

#[test]
#[ignore = "needs gcc"]
fn generated_c_compiles() {
    check_compiles(
        "c",
        ("p.c", "#include \"RECORD\"\n"),
        &["gcc", "-fsyntax-only", "-Wall", "-Werror"],
    );
}

#[test]
fn a_twin_by_one_who_may_not_waive_is_written_with_a_warning() {
    let shop = Shop::demo();
    crate::audit::fixture::hand_over_administration(&shop);
    shop.ndd("generate --twin prod/CUSTTAPE.cpy -o dev/TWIN.cpy").fails(0, "from complying");
}
