//! Every role against every request, through the socket. The bodies in `requests.txt` are version
//! 1 of the protocol, so this also holds later releases to it.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::machine::*;

/// Has the manager's role, and manages nothing.
const LINKER: &str = "nddt-linker";
/// Manages `prod` and `dev`, and has no role.
const KEEPER: &str = MANAGER;
const EVERYONE: [&str; 6] = [OTHER, MEMBER, WRITER, KEEPER, LINKER, ADMIN];

fn allowed(who: &str) -> &'static [&'static str] {
    match who {
        "anyone" => &EVERYONE,
        "writer" => &[MEMBER, WRITER, KEEPER],
        "holder" => &[WRITER],
        "its-manager" => &[KEEPER, ADMIN],
        "any-manager" => &[LINKER, ADMIN],
        "admin" => &[ADMIN],
        _ => panic!("who is {who}?"),
    }
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn every_role_against_every_request() {
    let host = Host::new();
    let _service = host.serve();
    host.ndd(ADMIN, &format!("role remove manager {KEEPER}")).ok();
    host.ndd(ADMIN, &format!("role add manager {LINKER}")).ok();
    host.ndd(WRITER, "checkout prod/CUST.cpy dev").ok();

    host.sh("root", &format!("install -d -o {LINKER} own")).ok();
    let own = host.shop.path("own").display().to_string();

    let (mut asked, mut wrong) = (BTreeSet::new(), Vec::new());
    let rows = include_str!("requests.txt").lines();
    for row in rows.filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let (head, body) = row.split_at(row.find(['{', '"']).unwrap());
        let [request, who] = head.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let body: Value =
            serde_json::from_str(&body.replace("/home/linker/copybooks", &own)).unwrap();
        // Those who may go last, since they change what the others are asked about.
        let mut users = EVERYONE;
        users.sort_by_key(|user| allowed(who).contains(user));
        for user in users {
            let error = &host.connect(user).ask(request, body.clone())["error"];
            let is_garbled = error["message"].as_str().is_some_and(|it| it.contains("garbled"));
            let is_fault = is_garbled || error["kind"] == "failed";
            if is_fault || (error["kind"] == "forbidden") == allowed(who).contains(&user) {
                wrong.push(format!("{request} by {user}: {error}"));
            }
        }
        asked.insert(request.to_owned());
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    let known = host.connect(OTHER).ask("hello", json!({}))["ok"]["requests"].take();
    let known: BTreeSet<String> = serde_json::from_value(known).unwrap();
    assert_eq!(Vec::from_iter(known.symmetric_difference(&asked)), [""; 0], "each needs a row");
}
