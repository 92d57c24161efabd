//! Two IFDs that share one DED through a real sshd on loopback.

use std::net::{TcpListener, TcpStream};
use std::process::Command;

use super::machine::*;
use crate::common::{Outcome, Shop};
use crate::turnover::CUST;

/// The host's own IFD is the central one. `branch` is `WRITER`'s, and shares its DED.
struct Branch {
    host: Host,
    port: u16,
}

impl Branch {
    fn new() -> Self {
        let (host, port) =
            (Host::new(), TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port());
        host.sh("root", "ssh-keygen -q -t ed25519 -N '' -f host_key").ok();
        host.sh(
            WRITER,
            "mkdir -p $HOME/lib $HOME/live && ssh-keygen -q -t ed25519 -N '' -f $HOME/key",
        )
        .ok();
        let root = host.shop.path("").display().to_string();
        let settings = format!(
            "ListenAddress 127.0.0.1:{port}\nHostKey {root}host_key\nPidFile none\nStrictModes no\nUsePAM no\n\
             AuthorizedKeysFile {root}homes/%u/key.pub\nPasswordAuthentication no\nSetEnv PATH={root}bin:/usr/bin\n"
        );
        host.shop.write("sshd_config", settings);
        // What a user may have set for logins must not get in the way.
        let own = "IdentityFile key\nStrictHostKeyChecking no\nUserKnownHostsFile known_hosts\n\
                   RequestTTY force\nRemoteCommand false\n";
        host.shop.write("ssh_config", own);
        host.shop
            .write("bin/ssh", format!("#!/bin/sh\nexec /usr/bin/ssh -F {root}ssh_config \"$@\"\n"));
        host.sh("root", "chmod a+r ssh_config && chmod a+rx bin/ssh").ok();
        Self { host, port }
    }

    fn start_sshd(&self) -> Running {
        let sshd = Command::new("/usr/sbin/sshd")
            .arg("-Df")
            .arg(self.host.shop.path("sshd_config"))
            .spawn();
        let sshd = Running(sshd.unwrap());
        wait_until(|| TcpStream::connect(("127.0.0.1", self.port)).is_ok());
        sshd
    }

    fn sh(&self, script: &str) -> Outcome {
        self.host.sh(
            WRITER,
            &format!("cd; export NDD_IFD=$HOME/branch NDD_TIMEOUT=60; set -e; {script}"),
        )
    }
}

#[test]
#[ignore = "needs root, sshd and the accounts of .ci/accounts"]
fn two_ifds_share_one_ded() {
    let branch = Branch::new();
    let (host, sshd) = (&branch.host, branch.start_sshd());
    let _service = host.serve();
    host.ndd(ADMIN, "harvest --approve").ok();
    let address = format!("ssh://127.0.0.1:{}{}", branch.port, host.shop.path("ifd").display());
    host.shop.write(&format!("homes/{WRITER}/lib/LABEL.cpy"), CUST.replace("X(35)", "X(30)"));
    branch
        .sh(&format!(
            "ndd init branch --ded {address}; ndd link lib; ndd link live --class production"
        ))
        .ok();
    assert!(branch.sh("ndd audit").exits(1).stdout.contains("expected: PIC X(35)"));

    // The branch's administrator is, at the DED, only who ssh says.
    branch.sh("ndd element propose 'order date'").ok();
    branch.sh("ndd element approve 'order date'").fails(1, &format!("{WRITER} is not one"));
    assert!(host.ndd(ADMIN, "inbox").ok().contains("order date"));
    branch
        .sh("ndd manage live --floor 90; ndd checkin lib/LABEL.cpy -m first")
        .fails(1, "below the floor");

    branch.sh("ndd where-used 'customer name'").ok();
    for used in [
        host.ndd(OTHER, "where-used 'customer name'").ok(),
        branch.sh("ndd where-used 'customer name'").ok(),
    ] {
        assert!(used.contains("prod/CUST.cpy") && used.contains("lib/LABEL.cpy"), "{used}");
    }

    drop(sshd);
    branch
        .sh("ndd search customer")
        .fails(2, "the DED on 127.0.0.1 cannot be reached: ssh: connect to host");
    branch.sh("ndd cp lib/LABEL.cpy lib/COPY.cpy; ndd manage live --floor 0; ndd checkin lib/LABEL.cpy -m first").ok();
    let _sshd = branch.start_sshd();
    branch.sh("ndd search customer").ok();
}

#[test]
fn a_silent_host_is_given_up_and_a_login_banner_is_passed_over() {
    let (central, branch) = (Shop::new(), Shop::empty());
    central.ndd("element propose 'customer name'").ok();
    branch.ndd(&format!("init ifd --ded ssh://central{}", central.path("ifd").display())).ok();
    let through = |script: &str| {
        branch.write("ssh", script);
        branch.run(
            branch
                .command("search customer")
                .env("NDD_SSH", format!("sh {}", branch.path("ssh").display())),
        )
    };
    through("exec sleep 60").fails(2, "the DED on central cannot be reached: it does not answer");
    through("echo 'sh: ndd: not found' >&2").fails(2, "cannot be reached: sh: ndd: not found");
    assert!(
        through(&format!(
            "printf 'Welcome!\\nNo news'; shift 2; exec {} \"$@\"",
            crate::common::NDD
        ))
        .ok()
        .contains("customer name")
    );
}
