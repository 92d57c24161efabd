//! A check-in that is killed, or runs out of room.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::machine::*;
use crate::turnover::CUST;

/// All the calls by which a check-in changes the disk or answers.
const STEPS: [&str; 9] = [
    "write",
    "pwrite64",
    "fsync",
    "renameat",
    "unlinkat",
    "unlink",
    "fchmod",
    "ftruncate",
    "sendto",
];
const CHECK_IN: &str = "ndd checkin dev/CUST.cpy -m more";

/// One check-in after another, each adding a line.
struct Rounds {
    host: Host,
    user: &'static str,
    /// How many have gone in.
    made: usize,
}

impl Rounds {
    fn text(made: usize) -> String {
        format!("{CUST}{}", "      * More.\n".repeat(made))
    }

    fn prepare(&self) {
        self.host.shop.write("dev/CUST.cpy", Self::text(self.made));
        self.host.sh("root", "chmod -R a+rwX dev").ok();
        self.host.ndd(self.user, "checkout prod/CUST.cpy dev").ok();
        self.host.shop.write("dev/CUST.cpy", Self::text(self.made + 1));
    }

    /// File, support file and database must all be old or all be new. Gives whether they are new.
    fn check(&mut self, was_acknowledged: bool) -> bool {
        let history = self.host.json(self.user, "history prod/CUST.cpy");
        let made = history["versions"].as_array().unwrap().len() - 1;
        let (is_new, support) =
            (made > self.made, self.host.shop.read("prod/dd_support/CUST.cpy.toml"));
        assert!(
            made == self.made + usize::from(is_new) && (is_new || !was_acknowledged),
            "{history}"
        );
        assert_eq!(self.host.shop.read("prod/CUST.cpy"), Self::text(made));
        assert!(support.contains(&format!("change_count = {made}\n")), "{support}");
        assert_eq!(
            [history["checkout"].is_null(), !support.contains("checked_out_by")],
            [is_new; 2]
        );
        self.made = made;
        is_new
    }

    /// `attempt` gives whether it was acknowledged, and whether the kill came.
    fn kill_at_each_step(mut self, mut attempt: impl FnMut(&Host, &str) -> (bool, bool)) {
        let mut outcomes = [0; 2];
        for step in STEPS {
            for nth in 1.. {
                self.prepare();
                let (was_acknowledged, was_killed) = attempt(
                    &self.host,
                    &format!(
                        "-f -o /dev/null -e trace={step} -e inject={step}:signal=KILL:when={nth}"
                    ),
                );
                let is_new = self.check(was_acknowledged);
                if !was_killed {
                    assert!(is_new);
                    break;
                }
                outcomes[usize::from(is_new)] += 1;
            }
        }
        println!("kills that left the old state, and the new: {outcomes:?}");
        assert!(outcomes.iter().all(|count| *count >= 5), "{outcomes:?}");
        let _service = (!self.host.shop.path("serve.log").exists()).then(|| self.host.serve());
        self.check_sound();
    }

    fn check_sound(&self) {
        assert_eq!(
            self.host.ndd(SERVICE, "doctor --repair").ok().lines().last(),
            Some("All is well.")
        );
    }
}

#[test]
#[ignore = "needs root, strace and the accounts of .ci/accounts"]
fn a_kill_at_each_step_of_an_embedded_checkin() {
    let host = Host::new();
    ["prod", "dev"]
        .iter()
        .for_each(|place| drop(host.ndd(SERVICE, &format!("grant {place} {SERVICE}")).ok()));
    Rounds { host, user: SERVICE, made: 0 }.kill_at_each_step(|host, tracing| {
        let is_done =
            host.sh(SERVICE, &format!("exec strace {tracing} {CHECK_IN}")).code == Some(0);
        (is_done, !is_done)
    });
}

#[test]
#[ignore = "needs root, strace and the accounts of .ci/accounts"]
fn a_kill_at_each_step_of_the_service() {
    let host = Host::new();
    let mut service = host.serve();
    Rounds { host, user: WRITER, made: 0 }.kill_at_each_step(|host, tracing| {
        let mut strace = Command::new("strace");
        strace
            .args(tracing.split(' '))
            .args(["-p", &service.process.0.id().to_string()])
            .stderr(Stdio::piped());
        let mut strace = Running(strace.spawn().unwrap());
        let mut said = BufReader::new(strace.0.stderr.take().unwrap()).lines();
        assert!(said.next().unwrap().unwrap().contains("attached"));
        let is_done = host.sh(WRITER, &format!("NDD_TIMEOUT=60 exec {CHECK_IN}")).code == Some(0);
        drop(strace);
        let _ = service.process.0.kill().and_then(|()| service.process.0.wait());
        service = host.serve();
        (is_done, !is_done)
    });
}

#[test]
#[ignore = "needs root and the accounts of .ci/accounts"]
fn two_hundred_kills_at_random_moments() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut rounds = Rounds { host: Host::new(), user: WRITER, made: 0 };
    let (mut service, mut outcomes) = (rounds.host.serve(), [0; 2]);
    rounds.prepare();
    let started = Instant::now();
    rounds.host.sh(WRITER, CHECK_IN).ok();
    let mut span = started.elapsed();
    rounds.check(true);
    for round in 0..200 {
        rounds.prepare();
        let mut client = rounds.host.script(WRITER, &format!("exec {CHECK_IN}"));
        let mut client = client.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(span.mul_f64(random.random_range(0.8..1.2)));
        if round % 4 == 0 {
            let _ = client.kill();
        }
        drop(service);
        let was_acknowledged = client.wait().unwrap().success();
        service = rounds.host.serve();
        let is_new = rounds.check(was_acknowledged);
        // The kills close in on the moment of the commit, however fast the machine is.
        span = span.mul_f64(if is_new { 0.9 } else { 1.1 });
        outcomes[usize::from(is_new)] += 1;
    }
    println!("kills that left the old state, and the new: {outcomes:?}");
    assert!(outcomes.iter().all(|count| *count >= 20), "{outcomes:?}");
    rounds.check_sound();
}

#[test]
#[ignore = "needs root, to mount a small file system"]
fn a_full_disk_gives_a_clear_error_and_leaves_the_old_file() {
    struct Mounted<'a>(&'a Host, &'a str);
    impl Drop for Mounted<'_> {
        fn drop(&mut self) {
            self.0.sh("root", &format!("umount -l {}", self.1));
        }
    }
    for small in ["prod", "ifd"] {
        let host = Host::new();
        host.sh("root", &format!("cp -a {small} kept && mount -t tmpfs -o size=4m none {small}"))
            .ok();
        let _mounted = Mounted(&host, small);
        host.sh("root", &format!("cp -a kept/. {small}")).ok();
        let _service = host.serve();
        host.ndd(WRITER, "checkout prod/CUST.cpy dev").ok();
        host.shop.write("dev/CUST.cpy", Rounds::text(5000));
        host.sh("root", &format!("cat /dev/zero > {small}/.filling")).fails(1, "No space left");
        host.sh(WRITER, CHECK_IN).fails(2, "free some space");
        assert_eq!(host.shop.read("prod/CUST.cpy"), CUST);
        assert_eq!(host.sh("root", "find prod ifd -name '.ndd-draft*'").ok(), "");
        host.sh("root", &format!("rm {small}/.filling")).ok();
        assert_eq!(host.json(WRITER, "checkin dev/CUST.cpy -m more")["version"]["number"], 2);
    }
}
