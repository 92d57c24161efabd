//! The audit as a build's gate: it must not pass by accident.

use std::process::Stdio;

use crate::audit::fixture::{codes, copybook, each, everything, record, shop};
use crate::common::Shop;

const DRIFTED: &str = "CUST-NAME PIC X(30)";

#[test]
fn a_reader_that_leaves_early_does_not_change_the_answer() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &[DRIFTED; 2000]);
    for format in ["text", "json", "sarif"] {
        let mut command = shop.command(&format!("audit --format {format}"));
        let mut audit = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(audit.stdout.take());
        let ended = audit.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(1), &b""[..]), "{format}");
    }
}

#[test]
fn todays_drift_can_be_grandfathered_with_no_change_to_a_file() {
    let shop = shop();
    let entries = [DRIFTED, "CUST-NBR PIC A(8)", "ORD-QTY PIC 9", "CUST-BAL-AMT PIC 9"];
    copybook(&shop, "dev/OLD.cpy", &entries);
    assert!(shop.ndd("audit --grandfather -m baseline").ok().contains("Grandfathered 4 items."));
    assert_eq!(shop.read("src/dev/OLD.cpy"), record(&entries));
    assert!(!shop.path("src/dev/dd_support").exists());

    copybook(&shop, "dev/NEW.cpy", &[DRIFTED, "ZORBLE PIC X"]);
    let all = shop.ndd("audit").exits(1).stdout;
    assert!(
        all.contains("dev/OLD.cpy: info[waived]: 4 items") && !all.contains("baseline"),
        "{all}"
    );
    let errors = shop.json("audit --level error");
    assert_eq!(each(&errors["files"][0]["findings"], "code"), ["representation"]);
    assert_eq!(errors["summary"], shop.json("audit")["summary"]);
    let log: serde_json::Value =
        serde_json::from_str(&shop.ndd("audit --format sarif").exits(1).stdout).unwrap();
    for result in log["runs"][0]["results"].as_array().unwrap() {
        assert_eq!(
            result["suppressions"].as_array().unwrap().len(),
            usize::from(result["ruleId"] == "waived")
        );
    }

    std::fs::rename(shop.path("src/dev/OLD.cpy"), shop.path("src/dev/MOVED.cpy")).unwrap();
    assert!(shop.ndd("doctor").exits(1).stdout.contains("dev/OLD.cpy has waivers, but is not"));
}

#[test]
fn new_items_without_the_prefix_do_not_hide_the_drift_of_old_ones() {
    let shop = shop();
    let old = ["QZ-CUST-NAME PIC X(30)", "QZ-CUST-NBR PIC X(8)", "QZ-ORD-QTY PIC S9(9) COMP"];
    let text = record(&[&old[..], &["ONE PIC X", "TWO PIC X", "THREE PIC X"]].concat());
    shop.write("src/dev/A.cpy", text.replace("REC", "QZ-REC"));
    assert_eq!(codes(&shop, "dev/A.cpy")[0], "representation");
}

#[test]
fn a_repository_stands_for_its_linked_directories() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &[DRIFTED]);
    assert_eq!(each(&shop.json("audit src")["files"], "path"), ["dev/A.cpy"]);
    shop.ndd("audit a.cpy").fails(2, "did you mean dev/A.cpy?");
    shop.write("other/B.cpy", record(&[DRIFTED])).ndd("audit other").fails(2, "outside the IFD");
}

#[test]
fn an_ifd_that_is_half_made_says_so() {
    let shop = Shop::new();
    shop.ndd("audit --min 90").fails(0, "there is no source file to audit");
    copybook(&shop, "dev/A.cpy", &[DRIFTED]);
    copybook(&shop, "dev/B.cpy", &[DRIFTED]);
    shop.ndd("audit").fails(0, "no item has an element");
}

#[test]
fn a_compile_audits_files_outside_the_ifd_and_need_write_nothing() {
    let shop = shop();
    shop.write("own/A.cpy", record(&[DRIFTED]));
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(35)"]);
    shop.write("JOB.cbl", "       PROGRAM-ID. JOB.\n       DATA DIVISION.\n       COPY A.\n");
    shop.ndd("compile JOB.cbl -I own -I dev --min 100 -- true").fails(1, "own/A.cpy:2: error");

    let in_source = || {
        Vec::from_iter(everything(&shop).into_keys().filter(|it| it.starts_with(shop.path("src"))))
    };
    let before = in_source();
    shop.ndd("compile JOB.cbl -I dev --min 100 --no-record -- true").ok();
    assert_eq!(in_source(), before);
    shop.ndd("compile JOB.cbl -I dev -- true").ok();
    assert_ne!(in_source(), before);
}
