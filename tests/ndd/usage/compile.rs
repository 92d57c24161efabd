use std::fs;
use std::os::unix::process::ExitStatusExt;

use super::{cobol, estate, paths, program, programs_using};
use crate::common::Shop;

/// The programs that a file's support file lists.
pub fn listed(shop: &Shop, directory: &str, file: &str) -> Vec<String> {
    let text = shop.read(&format!("src/{directory}/dd_support/{file}.toml"));
    let support: toml::Table = text.parse().unwrap();
    let programs = support.get("program").and_then(|it| it.as_array()).into_iter().flatten();
    programs.map(|program| program["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_compiler_gets_the_program_and_directories_and_no_shell() {
    let shop = estate();
    let run =
        shop.ndd("compile src/dev/SHIP.cbl -I prod -- printf '%s\\n' '$HOME; x' -lm").exits(0);
    let expected = "$HOME; x\n-I\n$SHOP/src/prod\n-I\n$SHOP/src/dev\nsrc/dev/SHIP.cbl\n-lm\n";
    assert_eq!(run.stdout, expected);
    assert!(run.stderr.contains("prod/ORDER.cpy:2: warning[unknown-item]"), "{run:#?}");
    assert!(run.stderr.contains("prod/PARTY.cpy: 100.0% compliant"), "{run:#?}");

    let own = shop.ndd("compile dev/BILL.cbl -- echo -Isrc/prod ./src/dev/BILL.cbl").exits(0);
    assert_eq!(own.stdout, "-Isrc/prod ./src/dev/BILL.cbl -I $SHOP/src/dev\n");
    assert_eq!(listed(&shop, "prod", "CUST.cpy"), ["dev/BILL.cbl"]);
}

#[test]
fn it_ends_as_the_compiler_did() {
    let shop = estate();
    shop.ndd("compile dev/BILL.cbl -I prod -- sh -c 'echo oops >&2; exit 12'").fails(12, "oops");
    let killed = shop.command("compile dev/BILL.cbl -I prod -- sh -c 'kill -9 $$'").output();
    assert_eq!(killed.unwrap().status.signal(), Some(9));
    shop.ndd("compile dev/BILL.cbl -I prod -- no-such-cobc").fails(2, "cannot run no-such-cobc");
    shop.ndd("compile dev/NONE.cbl -- true").fails(2, "there is no file");
    shop.ndd("compile dev/BILL.cbl -- true").fails(0, "dev/BILL.cbl:5: CUST is not in");
}

#[test]
fn a_minimum_stops_the_build() {
    let shop = estate();
    let stopped = shop.ndd("compile dev/SHIP.cbl -I prod --min 50 -- echo ran").exits(1);
    assert!(stopped.stdout.is_empty() && stopped.stderr.contains("comply 33.3%, less than 50%"));
    assert!(!shop.path("src/prod/dd_support").exists());
    assert!(shop.ndd("compile dev/SHIP.cbl -I prod --min 30 -- echo ran").ok().starts_with("ran"));
}

#[test]
fn uses_are_recorded_and_dropped() {
    let shop = estate();
    shop.write("src/dev/OWN.cpy", cobol("01 CUST-NAME PIC X(30)."));
    shop.write("work/OUT.cbl", program("OUT", "COPY 'ORDER'.\nCOPY OWN.", ""));
    let name = shop.path("work/OUT.cbl").display().to_string();
    shop.ndd("compile work/OUT.cbl -I prod -I dev -- true").ok();
    for (directory, file) in [("prod", "ORDER.cpy"), ("prod", "PARTY.cpy"), ("dev", "OWN.cpy")] {
        assert_eq!(listed(&shop, directory, file), [name.as_str()]);
    }
    assert!(shop.read("src/prod/dd_support/PARTY.cpy.toml").contains("compiled = \"20"));
    let found = shop.json("where-used prod/PARTY.cpy");
    assert_eq!(paths(&found["programs"]), ["$SHOP/work/OUT.cbl", "dev/SHIP.cbl"]);
    assert!(found["programs"][0]["compiled"].is_string());
    assert_eq!(found["programs"][0]["is_direct"], false);
    assert_eq!(shop.json("where-used work/OUT.cbl")["includes"].as_array().unwrap().len(), 3);

    shop.write("work/OUT.cbl", program("OUT", "COPY CUST.", ""));
    shop.ndd("compile work/OUT.cbl -I prod -I dev -- true").ok();
    assert!(
        listed(&shop, "prod", "PARTY.cpy").is_empty() && listed(&shop, "dev", "OWN.cpy").is_empty()
    );
    assert_eq!(programs_using(&shop, "prod/PARTY.cpy"), ["dev/SHIP.cbl"]);
}

#[test]
fn a_recorded_use_lapses_with_its_statement() {
    let shop = estate();
    shop.ndd("compile dev/SHIP.cbl -I prod -- true").ok();
    shop.ndd("compile dev/BILL.cbl -I prod -- true").ok();
    shop.write("src/prod/ORDER.cpy", cobol("01 ORDER-REC PIC X."));
    assert!(programs_using(&shop, "prod/PARTY.cpy").is_empty());
    shop.write("src/dev/SHIP.cbl", program("SHIP", "", ""));
    assert!(programs_using(&shop, "prod/ORDER.cpy").is_empty());
    fs::remove_file(shop.path("src/dev/BILL.cbl")).unwrap();
    assert!(programs_using(&shop, "prod/CUST.cpy").is_empty());
}

#[test]
fn a_ded_that_is_down_is_a_warning() {
    let shop = estate();
    shop.write("src/dev/CUST.cpy", cobol("01 CUSTOMER-REC PIC X."));
    shop.write("ifd/.ndd/ded.sqlite", "not a database, but long enough to be taken for one");
    let run = shop.ndd("compile dev/BILL.cbl --min 100 -- echo built").exits(0);
    assert!(
        run.stdout.starts_with("built") && run.stderr.contains("warning: not audited"),
        "{run:#?}"
    );
    assert_eq!(listed(&shop, "dev", "CUST.cpy"), ["dev/BILL.cbl"]);
}

#[test]
fn a_damaged_support_file_is_left_alone() {
    let shop = estate();
    shop.write("src/prod/dd_support/CUST.cpy.toml", "[header\n");
    shop.ndd("compile dev/BILL.cbl -I prod -- true").fails(0, "not recorded in a support file");
    assert_eq!(shop.read("src/prod/dd_support/CUST.cpy.toml"), "[header\n");
}

#[test]
fn compiles_at_the_same_time_lose_no_entry() {
    let shop = estate();
    shop.write("src/dev/OWN.cpy", cobol("01 CUST-NAME PIC X(30)."));
    let names: Vec<String> = (10..22).map(|number| format!("dev/P{number}.cbl")).collect();
    let start = |name: &String| {
        shop.write(&format!("src/{name}"), program("P", "COPY CUST.\nCOPY OWN.", ""));
        let mut command = shop.command(&format!("compile {name} -I prod -- true"));
        command.stderr(std::process::Stdio::null()).spawn().unwrap()
    };
    for mut child in names.iter().map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(listed(&shop, "prod", "CUST.cpy"), names);
    assert_eq!(listed(&shop, "dev", "OWN.cpy"), names);
}

#[test]
fn programs_are_recorded_by_directory_and_forgotten() {
    let shop = estate();
    shop.write("host/A.cbl", program("A", "COPY CUST.", ""))
        .write("host/more/B.cbl", program("B", "COPY CUST.\nCOPY LOST.", ""))
        .write("host/C.cpy", cobol("COPY CUST."))
        .write("host/notes.txt", "COPY CUST.\n");
    let run = shop.ndd("record host dev -I prod").exits(0);
    assert!(
        run.stdout.ends_with("Recorded 4 programs.\n") && run.stderr.contains("LOST is not in")
    );
    let all = ["$SHOP/host/A.cbl", "$SHOP/host/more/B.cbl", "dev/BILL.cbl"];
    assert_eq!(programs_using(&shop, "prod/CUST.cpy"), all);
    assert!(!shop.read("src/prod/dd_support/CUST.cpy.toml").contains("compiled"));

    fs::remove_file(shop.path("host/A.cbl")).unwrap();
    assert!(shop.ndd("record host -I prod").ok().ends_with("Forgot 1 program.\n"));
    assert_eq!(shop.ndd("record --forget host").ok(), "Forgot 1 program.\n");
    assert_eq!(programs_using(&shop, "prod/CUST.cpy"), ["dev/BILL.cbl"]);
    assert_eq!(listed(&shop, "prod", "CUST.cpy"), ["dev/BILL.cbl"]);
}

#[test]
fn the_compilers_variables_are_searched_last_and_not_passed_again() {
    let shop = estate();
    let mut compile = shop.command("compile src/dev/BILL.cbl --summary -- echo");
    let run = shop.run(compile.env("COBCPY", "nowhere:src/prod")).exits(0);
    assert_eq!(run.stdout, "-I $SHOP/src/dev src/dev/BILL.cbl\n");
    assert_eq!(listed(&shop, "prod", "CUST.cpy"), ["dev/BILL.cbl"]);
}
