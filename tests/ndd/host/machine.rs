//! A host with a service account and the users that `.ci/accounts` makes.

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, Uid, kill_process};
use serde_json::{Value, json};

use crate::common::{NDD, Outcome, Shop};
use crate::turnover::CUST;

pub const SERVICE: &str = "nddt-service";
pub const ADMIN: &str = "nddt-admin";
/// Has the manager's role, and manages `prod` and `dev`.
pub const MANAGER: &str = "nddt-manager";
/// A writer of `prod` and `dev` by name.
pub const WRITER: &str = "nddt-writer";
/// A writer of both through the group.
pub const MEMBER: &str = "nddt-member";
pub const OTHER: &str = "nddt-other";
pub const TEAM: &str = "nddt-team";

pub struct Host {
    pub shop: Shop,
}

impl Host {
    /// No IFD yet, but a copy of ndd that all can run.
    pub fn bare() -> Self {
        assert!(
            rustix::process::getuid().is_root() && uzers::get_user_by_name(SERVICE).is_some(),
            "run .ci/accounts, then this test as root"
        );
        let host = Self { shop: Shop::empty() };
        host.sh("root", &format!("chmod 755 . && mkdir -m 755 bin && mkdir -m 1777 homes && (ln {NDD} bin/ndd || cp {NDD} bin/ndd)")).ok();
        host
    }

    /// Set up as the manual says, and not yet served.
    pub fn new() -> Self {
        let host = Self::bare();
        host.shop.write("prod/CUST.cpy", CUST);
        host.sh("root", &format!("mkdir ifd && chmod -R a+rX,go-w ifd prod && chown -R {SERVICE} ifd prod && install -d -m 2775 -o {MANAGER} -g {TEAM} dev")).ok();
        for command in [
            "init ifd".to_owned(),
            format!("role add admin {ADMIN}"),
            format!("role add manager {MANAGER}"),
            format!("link prod --class production --manager {MANAGER}"),
            format!("link dev --manager {MANAGER}"),
        ] {
            host.ndd(SERVICE, &command).ok();
        }
        for directory in ["prod", "dev"] {
            host.ndd(SERVICE, &format!("grant {directory} {WRITER}")).ok();
            host.ndd(SERVICE, &format!("grant {directory} @{TEAM}")).ok();
        }
        host
    }

    /// A shell script run by an account, or by a uid that has none.
    pub fn script(&self, user: &str, script: &str) -> Command {
        let mut command = Command::new("setpriv");
        match uzers::get_user_by_name(user) {
            Some(account) => {
                command.args(["--init-groups", "--regid", &account.primary_group_id().to_string()])
            }
            None => command.args(["--clear-groups", "--regid", user]),
        };
        command
            .args(["--reuid", user, "sh", "-c", script])
            .current_dir(self.shop.path(""))
            .stdin(Stdio::null());
        let path = format!("{}:/usr/sbin:/usr/bin:/sbin:/bin", self.shop.path("bin").display());
        command
            .env_clear()
            .envs(self.shop.environment())
            .env("HOME", self.shop.path("homes").join(user))
            .env("PATH", path);
        command
    }

    pub fn sh(&self, user: &str, script: &str) -> Outcome {
        self.shop.run(&mut self.script(user, script))
    }

    pub fn ndd(&self, user: &str, arguments: &str) -> Outcome {
        self.sh(user, &format!("exec ndd {arguments}"))
    }

    pub fn json(&self, user: &str, arguments: &str) -> Value {
        serde_json::from_str(&self.ndd(user, &format!("{arguments} --format json")).ok()).unwrap()
    }

    pub fn serve(&self) -> Service {
        Service::start(&self.shop, self.script(SERVICE, "umask 022; exec ndd serve ifd"))
    }

    /// A connection that the kernel puts down to this user.
    pub fn connect(&self, user: &str) -> Line {
        let uid = Uid::from_raw(uzers::get_user_by_name(user).unwrap().uid());
        let connect = || {
            rustix::thread::set_thread_res_uid(uid, uid, uid).unwrap();
            Line::to(&self.shop)
        };
        std::thread::scope(|scope| scope.spawn(connect).join().unwrap())
    }
}

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub struct Service {
    pub process: Running,
}

impl Service {
    /// Its log goes to `serve.log`.
    pub fn start(shop: &Shop, mut command: Command) -> Self {
        let log = File::create(shop.path("serve.log")).unwrap();
        log.set_permissions(Permissions::from_mode(0o644)).unwrap();
        let mut process = Running(command.stderr(log).spawn().unwrap());
        wait_until(|| {
            assert_eq!(process.0.try_wait().unwrap(), None, "{}", shop.read("serve.log"));
            shop.read("serve.log").contains("serving")
        });
        Self { process }
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process.0), signal).unwrap();
    }

    pub fn stop(mut self) {
        self.signal(Signal::TERM);
        assert!(self.process.0.wait().unwrap().success());
    }
}

/// The protocol, spoken by hand.
pub struct Line(pub BufReader<UnixStream>, Value);

impl Line {
    pub fn to(shop: &Shop) -> Self {
        let tree: toml::Table =
            fs::read_to_string(shop.path("ifd/directory_tree.toml")).unwrap().parse().unwrap();
        let stream = UnixStream::connect(shop.path("ifd/.ndd/socket")).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        let mut line = Self(BufReader::new(stream), tree["id"].as_str().into());
        assert_eq!(line.read(), json!({ "ndd": 1 }));
        line
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.0.get_mut().write_all(bytes).unwrap();
    }

    pub fn read(&mut self) -> Value {
        let mut lines = self.0.by_ref().lines().map(Result::unwrap);
        serde_json::from_str(&lines.find(|line| !line.is_empty()).unwrap()).unwrap()
    }

    pub fn ask(&mut self, request: &str, body: Value) -> Value {
        let envelope = json!({ "protocol": 1, "request": request, "ifd": self.1, "body": body });
        self.send(format!("{envelope}\n").as_bytes());
        self.read()
    }
}

#[track_caller]
pub fn wait_until(mut is_so: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < Duration::from_secs(60), "it never came about");
        std::thread::sleep(Duration::from_millis(2));
    }
}
