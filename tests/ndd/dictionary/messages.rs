//! The inbox, and mail through a sendmail command.

use super::{each, kennel};
use crate::common::Shop;

/// It stores its arguments and its input, unless the file `down` holds an exit status for it.
fn with_sendmail(shop: &Shop, options: &str) {
    let root = shop.path("");
    let script = format!(
        "cd '{}'\nif [ -e down ]; then echo 'no route' >&2; exit $(cat down); fi\necho \"$@\" >> arguments\ncat >> mailbox\n",
        root.display()
    );
    shop.write("sendmail", script);
    shop.ndd(&format!("mail --sendmail 'sh \"{}\" {options}'", shop.path("sendmail").display()))
        .ok();
}

#[test]
fn the_inbox_keeps_messages_until_they_are_marked() {
    let shop = kennel();
    shop.ndd("element propose 'widget name'").ok();
    shop.ndd("inbox send 'too short for trusts' --about 'kennel name'").ok();
    shop.ndd("inbox send hello --to no-such-account").fails(1, "no account or group");
    let inbox = shop.json("inbox --mark-read");
    let user = inbox["messages"][0]["from"].as_str().unwrap();
    let expected =
        [format!("{user} proposed widget name"), format!("Note from {user}: kennel name")];
    assert_eq!(each(&inbox["messages"], "subject"), expected);
    assert_eq!(shop.ndd("inbox").ok(), "There are no new messages.\n");
    assert_eq!(each(&shop.json("inbox --all")["messages"], "subject"), expected);
}

#[test]
fn a_line_break_does_no_harm_to_the_headers() {
    let shop = Shop::new();
    with_sendmail(&shop, "");
    shop.ndd("element propose 'widget größe' --description 'one\r\nBcc: other\n.\ntwo'").ok();
    let user = shop.json("inbox")["messages"][0]["from"].as_str().unwrap().to_owned();
    assert_eq!(shop.read("arguments"), format!("-oi -- {user}\n"));
    let mail = shop.read("mailbox");
    let (headers, body) = mail.split_once("\n\n").unwrap();
    let names: Vec<&str> = headers
        .lines()
        .filter(|line| !line.starts_with(' '))
        .map(|line| line.split_once(": ").unwrap().0)
        .collect();
    let expected = [
        "To",
        "Subject",
        "Date",
        "Auto-Submitted",
        "MIME-Version",
        "Content-Type",
        "Content-Transfer-Encoding",
    ];
    assert_eq!(names, expected);
    assert!(headers.is_ascii() && headers.contains("gr=C3=B6=C3=9Fe"), "{headers}");
    assert!(body.contains("one\nBcc: other\n.\ntwo\n"), "{body}");
}

#[test]
fn a_failed_delivery_is_kept_and_goes_out_once() {
    let shop = Shop::new();
    with_sendmail(&shop, "");
    shop.write("down", "75").ndd("element propose 'widget name'").ok();
    assert!(each(&shop.json("mail")["waiting"], "failure")[0].contains("no route"));
    std::fs::remove_file(shop.path("down")).unwrap();
    shop.ndd("element propose 'widget code'").ok();
    assert_eq!(shop.json("mail --retry")["waiting"], serde_json::json!([]));
    assert_eq!(shop.read("mailbox").matches("Subject: ").count(), 2);
}

#[test]
fn a_hung_command_fails_no_proposal() {
    let shop = Shop::new();
    shop.ndd("mail --sendmail \"sh -c 'sleep 600'\"").ok();
    shop.ndd("element propose 'widget name'").ok();
    assert_eq!(each(&shop.json("mail")["waiting"], "failure"), ["no answer in 5 seconds"]);
}

#[test]
fn a_command_that_reads_the_header_gets_no_addresses() {
    let shop = Shop::new();
    with_sendmail(&shop, "-t -i");
    shop.ndd("element propose 'widget name'").ok();
    assert_eq!(shop.read("arguments"), "-t -i -oi\n");
    assert!(shop.read("mailbox").starts_with("To: "));
}

#[test]
fn mail_to_an_unknown_user_waits_for_an_administrator() {
    let shop = Shop::new();
    with_sendmail(&shop, "");
    shop.write("down", "67").ndd("element propose 'widget name'").ok();
    shop.ndd("word set gadget GDGT").ok();
    assert_eq!(shop.json("mail")["waiting"][0]["attempts"], 1);
    assert_eq!(shop.json("mail --retry")["waiting"][0]["attempts"], 2);
    assert_eq!(shop.json("mail --discard")["waiting"], serde_json::json!([]));
    assert!(shop.ndd("inbox").ok().contains("proposed widget name"));
}
