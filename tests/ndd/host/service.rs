//! `ndd serve` and its protocol, for one user.

use std::io::Write;

use rustix::process::Signal;
use serde_json::json;

use super::machine::{Line, Service, wait_until};
use crate::common::Shop;
use crate::turnover::CUST;

fn served() -> (Shop, Service) {
    let shop = Shop::new();
    let service = Service::start(&shop, shop.command("serve"));
    (shop, service)
}

#[test]
fn clients_find_the_service_and_do_without_it_again() {
    let (shop, service) = served();
    shop.ndd("serve").fails(1, "is being served already");
    shop.write("src/dev/CUST.cpy", CUST).ndd("checkin dev/CUST.cpy -m first").ok();
    service.stop();
    let log = shop.read("serve.log");
    assert!(
        log.contains(" check-in: done; prod/CUST.cpy: version 1: check-in\n")
            && log.ends_with(" stopped\n"),
        "{log}"
    );
    assert!(
        !shop.path("ifd/.ndd/socket").exists() && !shop.path("ifd/.ndd/ded.sqlite-wal").exists()
    );
    assert_eq!(shop.json("history prod/CUST.cpy")["versions"][0]["reason"], "first");
}

#[test]
fn a_bad_client_harms_no_other() {
    let (shop, _service) = served();
    let (_silent, mut slow, mut garbled) = (Line::to(&shop), Line::to(&shop), Line::to(&shop));
    slow.send(b"{\"protocol\": 1, \"request\"");
    let deep = format!(
        "{{\"protocol\":1,\"request\":\"check-in\",\"ifd\":\"\",\"body\":{}{}}}",
        "[".repeat(100_000),
        "]".repeat(100_000)
    );
    for (sent, said) in [
        (&b"\xff\x00 GET / HTTP/1.1"[..], "a garbled request"),
        (br#"{"protocol":2,"what":"is to come"}"#, "version 2 of the protocol"),
        (br#"{"protocol":1,"request":"dance","ifd":"","body":{}}"#, "knows no request 'dance'"),
        (
            br#"{"protocol":1,"request":"unlink","ifd":"","body":{"path":"../x"}}"#,
            "not a path inside the IFD",
        ),
        (deep.as_bytes(), "garbled"),
    ] {
        garbled.send(&[sent, b"\n"].concat());
        let answer = garbled.read();
        assert!(answer["error"]["message"].as_str().unwrap().contains(said), "{answer}");
    }
    assert!(garbled.ask("hello", json!({}))["ok"]["requests"].is_array());

    let mut endless = Line::to(&shop);
    let sent = (0..200)
        .take_while(|_| endless.0.get_mut().write_all(&vec![b'x'; 1 << 20]).is_ok())
        .count();
    assert!(
        sent < 200
            && endless.read()["error"]["message"].as_str().unwrap().contains("128 MiB a request")
    );
    shop.ndd("element propose 'customer name'").ok();
}

#[test]
fn a_service_that_hangs_is_given_up() {
    let (shop, service) = served();
    shop.write("src/dev/A.cpy", CUST);
    service.signal(Signal::STOP);
    shop.ndd("audit").fails(2, "the service cannot be reached: it does not answer");
    shop.ndd("cp dev/A.cpy dev/B.cpy").ok();
    service.signal(Signal::CONT);
    shop.ndd("audit").ok();
}

#[test]
fn the_service_delivers_mail_by_itself() {
    let shop = Shop::new();
    shop.write("sendmail", format!("cat >> {}", shop.path("mailbox").display()))
        .write("mailbox", "");
    let tree = shop.read("ifd/directory_tree.toml").replacen(
        "\nid = ",
        &format!("\nsendmail = 'sh {}'\nid = ", shop.path("sendmail").display()),
        1,
    );
    shop.write("ifd/directory_tree.toml", tree).write("src/prod/CUST.cpy", CUST);
    let _service = Service::start(&shop, shop.command("serve"));
    shop.ndd("checkout prod/CUST.cpy dev").ok();
    wait_until(|| {
        shop.read("mailbox").contains("Subject: [ndd] prod/CUST.cpy was added outside ndd")
    });
}

#[test]
fn the_service_starts_while_someone_writes() {
    let shop = Shop::new();
    let writer = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    writer.execute_batch("BEGIN IMMEDIATE").unwrap();
    std::thread::scope(|scope| {
        let service = scope.spawn(|| Service::start(&shop, shop.command("serve")));
        wait_until(|| shop.path("ifd/.ndd/serve.lock").exists());
        std::thread::sleep(std::time::Duration::from_millis(200));
        drop(writer);
        service.join().unwrap().stop();
    });
}

#[test]
fn where_used_sees_each_change_that_was_made_just_before_it() {
    let (shop, _service) = served();
    let item = |name: &str| format!("       01  {name} PIC X.\n");
    let finds = |name: &str| {
        // The second answer rests on the service's word that nothing has changed.
        (0..2).for_each(|_| drop(shop.ndd(&format!("where-used {name}")).ok()));
    };
    let is_watched = || !Line::to(&shop).ask("survey-files", json!({}))["ok"].is_null();
    for (file, name) in [("A", "ONE"), ("A", "TWO"), ("new/B", "SIX"), ("new/B", "TEN")] {
        shop.write(&format!("src/dev/{file}.cpy"), item(&format!("{name}-ZORK")));
        finds(&format!("{name}-ZORK"));
        assert!(is_watched());
    }
    shop.write("next/dev/C.cpy", item("NEXT-ZORK")).write("next/prod/.keep", "");
    std::fs::rename(shop.path("src"), shop.path("last")).unwrap();
    std::fs::rename(shop.path("next"), shop.path("src")).unwrap();
    finds("NEXT-ZORK");

    shop.write("alias", item("OLD-ZORK"));
    std::fs::hard_link(shop.path("alias"), shop.path("src/dev/D.cpy")).unwrap();
    finds("OLD-ZORK");
    assert!(!is_watched());
    shop.write("alias", item("ALIAS-ZORK"));
    finds("ALIAS-ZORK");
}
