//! Several people with their own accounts.

use std::os::unix::fs::MetadataExt;
use std::process::Stdio;

use serde_json::json;

use super::machine::*;
use crate::turnover::CUST;

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn of_twenty_racing_checkouts_one_wins() {
    let host = Host::new();
    let _service = host.serve();
    let users: Vec<String> = (61_001..=61_020).map(|uid: u32| uid.to_string()).collect();
    users.iter().for_each(|user| drop(host.ndd(MANAGER, &format!("grant prod {user}")).ok()));
    let start = |user: &String| {
        let mut racer = host.script(
            user,
            "mkdir $HOME; read go; NDD_TIMEOUT=60 exec ndd checkout prod/CUST.cpy $HOME",
        );
        racer.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    };
    let mut racers: Vec<_> = users.iter().map(start).collect();
    racers.iter_mut().for_each(|racer| drop(racer.stdin.take()));
    let ends: Vec<_> = racers.into_iter().map(|racer| racer.wait_with_output().unwrap()).collect();
    let holder = host.json(OTHER, "checkouts")["checkouts"][0]["user"].as_str().unwrap().to_owned();
    for (user, end) in users.iter().zip(ends) {
        let (has_won, said) = (*user == holder, String::from_utf8(end.stderr).unwrap());
        assert_eq!(end.status.code(), Some(i32::from(!has_won)), "{said}");
        assert_eq!(said.contains(&format!("is checked out by {holder}")), !has_won);
        assert_eq!(host.shop.path(format!("homes/{user}/CUST.cpy")).exists(), has_won);
    }
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn a_checkout_is_its_holders_until_the_manager_breaks_it() {
    let host = Host::new();
    let _service = host.serve();
    host.ndd(OTHER, "checkout prod/CUST.cpy homes")
        .fails(1, &format!("{OTHER} is not a writer of prod"));
    host.ndd(WRITER, "checkout prod/CUST.cpy dev --change CHG-1").ok();
    assert_eq!(
        host.shop.path("dev/CUST.cpy").metadata().unwrap().uid(),
        uzers::get_user_by_name(WRITER).unwrap().uid()
    );
    assert!(host.ndd(OTHER, "ls prod").ok().contains(&format!("checked out by {WRITER}")));
    host.ndd(MEMBER, "cp prod/CUST.cpy dev/MINE.cpy").ok();
    host.ndd(MEMBER, "checkin dev/CUST.cpy -m theirs")
        .fails(1, &format!("checked out by {WRITER} for CHG-1"));
    for command in ["rm dev/CUST.cpy", "mv dev/CUST.cpy dev/B.cpy", "cp dev/MINE.cpy dev/CUST.cpy"]
    {
        host.ndd(MEMBER, command).fails(1, &format!("that {WRITER} has checked out"));
    }
    host.ndd(MEMBER, "checkout --cancel prod/CUST.cpy").fails(1, &format!("not by {MEMBER}"));
    host.ndd(MEMBER, "checkout --break prod/CUST.cpy -m hurry").fails(1, "is not the manager");
    host.ndd(MANAGER, "checkout --break prod/CUST.cpy -m 'An urgent fix'").ok();
    assert!(host.ndd(WRITER, "inbox").ok().contains("An urgent fix"));
    assert_eq!(host.shop.read("dev/CUST.cpy"), CUST);
    host.ndd(WRITER, "checkin dev/CUST.cpy -m late").fails(1, "you have not checked it out");
    host.ndd(MANAGER, &format!("revoke prod @{TEAM}")).ok();
    host.ndd(MEMBER, "checkout prod/CUST.cpy homes").fails(1, "is not a writer");
    host.ndd(MANAGER, "grant prod nddt-nobody").fails(1, "has no account");
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn only_the_kernel_says_who_asks() {
    let host = Host::new();
    let _service = host.serve();
    let forged = format!("USER={ADMIN} LOGNAME={ADMIN} SUDO_USER={ADMIN} NDD_USER={ADMIN} ndd");
    host.sh(OTHER, &format!("{forged} element propose 'customer name'")).ok();
    host.sh(OTHER, &format!("{forged} element approve 'customer name'"))
        .fails(1, &format!("{OTHER} is not one"));
    let body =
        json!({ "principal": OTHER, "role": "admin", "holds": true, "user": ADMIN, "uid": 0 });
    assert_eq!(host.connect(OTHER).ask("set-role", body)["error"]["kind"], "forbidden");
    assert!(host.shop.read("serve.log").contains(&format!("{OTHER} propose: done")));
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn a_colleague_with_a_shell_can_write_nothing_shared() {
    let host = Host::new();
    let service = host.serve();
    host.sh(WRITER, "umask 0; ndd checkout prod/CUST.cpy dev && chmod 666 dev/CUST.cpy && ndd checkin dev/CUST.cpy -m same && ndd checkin dev/CUST.cpy --to prod/new/B.cpy -m new").ok();
    assert_eq!(host.sh(WRITER, "find ifd prod -writable ! -type l ! -type s").ok(), "");
    assert_eq!(host.sh(OTHER, "find ifd prod ! -readable ! -name serve.lock").ok(), "");
    assert_eq!(host.ndd(OTHER, "doctor").ok(), "All is well.\n");
    host.ndd(ADMIN, "backup homes/backup.sqlite").ok();
    service.stop();
    assert!(host.ndd(OTHER, "doctor").exits(1).stdout.contains("the service is not running"));
    host.ndd(SERVICE, "index").ok();
    host.sh(WRITER, "echo '      * More.' >> dev/CUST.cpy").ok();
    host.ndd(OTHER, "where-used CUST-ID").fails(0, "files that changed lately are left out");
    for user in [ADMIN, "root"] {
        host.ndd(user, "restore homes/backup.sqlite").fails(1, &format!("runuser -u {SERVICE}"));
    }
    host.ndd(SERVICE, "restore homes/backup.sqlite").ok();
    assert_eq!(host.json(OTHER, "history prod/CUST.cpy")["versions"][1]["by"], WRITER);
    host.ndd(WRITER, "checkout prod/CUST.cpy homes").fails(2, "the service is not running");
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn the_service_takes_no_place_on_a_clients_word() {
    let host = Host::new();
    host.shop.write("vault/KEY.cpy", "           05  THE-SECRET PIC X.\n");
    host.sh("root", &format!("chown -R {SERVICE} vault && chmod 700 vault && ln -s ../vault prod/door && ln -s ../vault/KEY.cpy prod/KEY.cpy")).ok();
    let _service = host.serve();
    let (vault, mut line) = (host.shop.path("vault"), host.connect(MANAGER));
    let work = |text: &str| json!({ "work": { "bytes": base64::Engine::encode(&base64::prelude::BASE64_STANDARD, text), "support": {} } });
    for (request, body) in [
        ("link", json!({ "target": vault, "path": "loot", "class": "production" })),
        ("check-out", json!({ "path": "prod/KEY.cpy", "copy": "/" })),
        ("check-out", json!({ "path": "prod/door/KEY.cpy", "copy": "/" })),
        (
            "check-in",
            json!({ "path": "prod/door/NEW.cpy", "incoming": work(CUST), "reason": "x", "may_break": true }),
        ),
        (
            "check-in",
            json!({ "path": ".ndd/NEW.cpy", "incoming": work(CUST), "reason": "x", "may_break": true }),
        ),
    ] {
        let answer = line.ask(request, body);
        assert!(
            matches!(answer["error"]["kind"].as_str(), Some("forbidden" | "refused")),
            "{request}: {answer}"
        );
    }
    let prying =
        work("       01  CUST-REC.\n           COPY KEY.\n           COPY \"../vault/KEY.cpy\".\n");
    let review = line.ask("review-change", json!({ "path": "prod/CUST.cpy", "incoming": prying }));
    assert!(
        review["ok"]["difference"].is_object() && !review.to_string().contains("THE-SECRET"),
        "{review}"
    );
    assert!(line.ask("check-out", json!({ "path": "prod/CUST.cpy", "copy": vault.join("CUST.cpy") }))["ok"].is_object());
    assert_eq!(std::fs::read_dir(vault).unwrap().count(), 1);
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn a_team_with_no_service_shares_by_its_group_whatever_the_umask() {
    let host = Host::bare();
    host.shop.write("prod/CUST.cpy", CUST);
    host.sh("root", &format!("mkdir ifd dev && chown -R {WRITER}:{TEAM} ifd prod dev && chmod -R g+w,a+rX ifd prod dev")).ok();
    let by = |user, script: &str| {
        host.sh(user, &format!("umask 077; export NDD_IFD=$PWD/ifd; set -e; {script}")).ok()
    };
    by(
        WRITER,
        &format!(
            "ndd init ifd; ndd link prod --class production; ndd link dev; ndd grant prod @{TEAM}; ndd grant dev @{TEAM}"
        ),
    );
    by(WRITER, &format!("ndd role add admin {MEMBER}; ndd mkdir dev/a"));
    for user in [MEMBER, WRITER, MEMBER] {
        by(
            user,
            "ndd checkout prod/CUST.cpy dev/a; echo '      * More.' >> dev/a/CUST.cpy; ndd checkin dev/a/CUST.cpy -m more; ndd harvest; ndd manage dev --floor 1",
        );
    }
    assert_eq!(host.shop.read("prod/CUST.cpy").matches("More.").count(), 3);
    assert_eq!(host.sh(OTHER, "find ifd prod dev -writable -o ! -readable").ok(), "");
    assert_eq!(
        host.sh("root", "od -An -j18 -N2 -tu1 ifd/.ndd/ded.sqlite | tr -d ' '").ok(),
        "11\n",
        "a rollback journal, which works on NFS"
    );
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn the_file_systems_rights_hold_too() {
    let host = Host::new();
    let _service = host.serve();
    host.ndd(MANAGER, &format!("grant dev {OTHER}")).ok();
    host.ndd(OTHER, "new dev/A.cpy").fails(1, "Permission denied");
    host.ndd(MANAGER, "grant prod nddt-other").ok();
    host.ndd(OTHER, "checkout prod/CUST.cpy dev").fails(1, "Permission denied");
    assert_eq!(host.json(OTHER, "checkouts")["checkouts"], json!([]));
    host.sh(WRITER, "ndd new dev/A.cpy && chmod 644 dev/A.cpy").ok();
    host.ndd(MEMBER, "cp prod/CUST.cpy dev/A.cpy").fails(1, "cannot write");
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn the_manager_decides_on_a_change_made_outside() {
    let host = Host::new();
    let _service = host.serve();
    host.sh("root", "echo '      * By hand.' >> prod/CUST.cpy").ok();
    host.ndd(WRITER, "checkout prod/CUST.cpy dev").fails(1, &format!("ask {MANAGER} to keep that"));
    host.ndd(MANAGER, "accept prod -m 'An urgent fix'").ok();
    host.ndd(WRITER, "checkout prod/CUST.cpy dev").ok();
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn a_slip_in_setting_up_is_named_at_once() {
    let host = Host::new();
    host.sh(
        "root",
        &format!(
            "ndd init roots && mkdir -p more own/dev && chown -R {ADMIN} own && chmod 700 own"
        ),
    )
    .ok();
    host.ndd(SERVICE, "serve roots").fails(1, &format!("chown -R {SERVICE}: $SHOP/roots"));
    let _service = host.serve();
    host.ndd(ADMIN, "link more --class production")
        .fails(1, &format!("chown -R {SERVICE} $SHOP/more"));
    host.ndd(ADMIN, "link own/dev own").fails(1, "by adding --share");
    host.ndd(ADMIN, "link own/dev own --share").ok();
    host.ndd(OTHER, "role add admin root").fails(1, &format!("hint: ask {ADMIN}\n"));
}
