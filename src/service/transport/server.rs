//! `ndd serve`: a thread for each client, so that a slow one holds up nobody else.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, BufReader};
use std::net::Shutdown;
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Sender, bounded};
use rustc_hash::FxHashMap;
use rustix::process::{Resource, getrlimit, setrlimit};
use serde_json::value::RawValue;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::conversation::{Answerer, converse};
use super::pool::Pool;
use super::protocol::Envelope;
use super::{Connection, socket};
use crate::ifd::Ifd;
use crate::model::{Error, Result, limits, lock};
use crate::service::usage::Vigil;
use crate::service::{Access, Caller, Handler, Route};

const READERS: usize = 4;
/// How often mail that failed is looked at again.
const MAIL_ROUND: Duration = Duration::from_secs(60);
/// For a client that stalls in the middle of a request, or does not take its answer.
const STALL: Duration = Duration::from_secs(30);
/// What one account may use at once, so that it cannot starve the others.
const MOST_CONNECTIONS: usize = 512;
const MOST_HELD_BYTES: usize = 2 * limits::REQUEST_BYTES as usize;

pub fn is_served(ifd: &Ifd) -> bool {
    Connection::to_socket(&ifd.socket_path()).is_some()
}

/// Serves until SIGTERM, SIGINT or SIGHUP, then finishes the requests under way.
pub fn serve(ifd: &Ifd, log: &(dyn Fn(&str) + Sync)) -> Result<()> {
    let _only_one = claim(ifd)?;
    // Clearing a huge page for each new thread's heap would stall requests for milliseconds.
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    let mut writer = Handler::open(ifd.clone())?;
    writer.settle()?;
    writer.database.use_write_ahead_log(&ifd.database_path())?;
    let (changed, changes) = bounded(1);
    let mut postman = Handler::open(ifd.clone())?;
    let vigil = Vigil::new().map(Mutex::new).map(Arc::new);
    let reader = |_| {
        let mut handler = Handler::open(ifd.clone())?;
        handler.vigil.clone_from(&vigil);
        Ok(handler)
    };
    let server = Server {
        changed,
        writers: Pool::of([Ok(writer)])?,
        readers: Pool::of((0..READERS).map(reader))?,
        accounts: Mutex::default(),
        log,
    };
    let path = ifd.socket_path();
    let failed = |cause| Error::io("listen at", &path, cause);
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGHUP]).map_err(failed)?;
    let limit = getrlimit(Resource::Nofile);
    let _ =
        setrlimit(Resource::Nofile, rustix::process::Rlimit { current: limit.maximum, ..limit });
    let _ = fs::remove_file(&path);
    let listener =
        socket::with_address(&path, |address| UnixListener::bind(address)).map_err(failed)?;
    // Anyone may ask; what they may do is decided for each request.
    fs::set_permissions(&path, Permissions::from_mode(0o666)).map_err(failed)?;
    if rustix::process::getuid().is_root() {
        log("warning: as root, it gives root's rights to each administrator; use an account of \
             its own");
    }
    log(&format!("serving {}", ifd.anchor.display()));

    let is_stopping = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            signals.forever().next();
            is_stopping.store(true, Ordering::SeqCst);
            let _ = rustix::net::shutdown(&listener, rustix::net::Shutdown::Both);
        });
        let is_stopping = &is_stopping;
        scope.spawn(move || {
            while !is_stopping.load(Ordering::SeqCst) {
                postman.deliver_mail();
                let _ = changes.recv_timeout(MAIL_ROUND);
            }
        });
        for stream in listener.incoming().take_while(|_| !is_stopping.load(Ordering::SeqCst)) {
            let server = &server;
            let started = stream.and_then(|stream| server.admit(stream)).and_then(|visit| {
                thread::Builder::new().spawn_scoped(scope, move || visit.run()).map(drop)
            });
            if let Err(cause) = started {
                log(&format!("turned a client away: {cause}"));
                thread::sleep(Duration::from_millis(1));
            }
        }
        let _ = fs::remove_file(&path);
        let _ = server.changed.try_send(());
        let accounts = server.accounts();
        accounts
            .values()
            .flat_map(|account| &account.streams)
            .for_each(|stream| drop(stream.shutdown(Shutdown::Read)));
    });
    let Server { writers, readers, .. } = server;
    readers.close();
    // It fails while an embedded process has the database open, which then goes on with the log.
    writers.close().iter_mut().for_each(|writer| drop(writer.database.use_rollback_journal()));
    log("stopped");
    Ok(())
}

/// The lock goes when the process does, however it ends.
fn claim(ifd: &Ifd) -> Result<File> {
    let path = ifd.own_directory().join("serve.lock");
    let file =
        OpenOptions::new().create(true).append(true).mode(0o600).open(&path).map_err(|cause| {
            let (account, anchor) = (Caller::this_process().user, ifd.anchor.to_string_lossy());
            Error::io("write", &path, cause).hint(format!(
                "if {account} is to serve it, run as root: chown -R {account}: {}",
                shell_words::quote(&anchor)
            ))
        })?;
    file.try_lock()
        .map_err(|_| Error::refused(format!("{} is being served already", ifd.anchor.display())))?;
    Ok(file)
}

struct Server<'a> {
    /// Just one, so that writers wait in line here instead of polling SQLite's lock.
    writers: Pool,
    readers: Pool,
    accounts: Mutex<FxHashMap<u32, Account>>,
    /// Wakes the thread that delivers mail.
    changed: Sender<()>,
    log: &'a (dyn Fn(&str) + Sync),
}

#[derive(Default)]
struct Account {
    streams: Vec<Arc<UnixStream>>,
    held_bytes: usize,
}

impl Server<'_> {
    fn accounts(&self) -> MutexGuard<'_, FxHashMap<u32, Account>> {
        lock(&self.accounts)
    }

    fn admit(&self, stream: UnixStream) -> io::Result<Visit<'_>> {
        let uid = rustix::net::sockopt::socket_peercred(&stream)?.uid.as_raw();
        stream.set_read_timeout(Some(STALL))?;
        stream.set_write_timeout(Some(STALL))?;
        let (stream, mut accounts) = (Arc::new(stream), self.accounts());
        let streams = &mut accounts.entry(uid).or_default().streams;
        if streams.len() >= MOST_CONNECTIONS {
            return Err(io::Error::other(format!(
                "uid {uid} has {MOST_CONNECTIONS} connections already"
            )));
        }
        streams.push(stream.clone());
        Ok(Visit {
            server: self,
            stream,
            uid,
            caller: None,
            held_bytes: 0,
            was_write: false,
            deeds: Vec::new(),
        })
    }
}

/// One client's connection.
struct Visit<'a> {
    server: &'a Server<'a>,
    stream: Arc<UnixStream>,
    uid: u32,
    caller: Option<Caller>,
    held_bytes: usize,
    was_write: bool,
    /// What the last request changed.
    deeds: Vec<String>,
}

impl Visit<'_> {
    fn run(mut self) {
        let stream = self.stream.clone();
        if let Err(cause) =
            converse(BufReader::with_capacity(64 << 10, &*stream), &*stream, &mut self)
        {
            // A client that only looked whether the service is there has hung up on the greeting.
            if !matches!(cause.kind(), io::ErrorKind::BrokenPipe | io::ErrorKind::ConnectionReset) {
                (self.server.log)(&format!("dropped a client of uid {}: {cause}", self.uid));
            }
        }
    }

    fn release(&mut self) {
        self.server.accounts().entry(self.uid).or_default().held_bytes -=
            std::mem::take(&mut self.held_bytes);
    }
}

impl Answerer for Visit<'_> {
    fn answer(&mut self, route: &Route, request: &Envelope) -> Result<Box<RawValue>> {
        self.was_write = route.access == Access::Write;
        // Each request looks up the groups of its own clone, so that leaving one counts at once.
        let caller = self.caller.get_or_insert_with(|| Caller::from_uid(self.uid));
        let pool = if self.was_write { &self.server.writers } else { &self.server.readers };
        let (serve, caller) = (route.serve, caller.clone());
        let (origin, body) = (request.ifd.clone(), request.body.to_owned());
        let reply;
        (reply, self.deeds) = pool
            .run(move |handler| (serve(handler, &caller, &origin, &body), handler.deeds.take()))?;
        reply
    }

    fn may_hold(&mut self, bytes: usize) -> bool {
        let mut accounts = self.server.accounts();
        let account = accounts.entry(self.uid).or_default();
        self.held_bytes += bytes;
        account.held_bytes += bytes;
        account.held_bytes <= MOST_HELD_BYTES
    }

    fn finished(&mut self, request: &str, failure: Option<&Error>) {
        self.release();
        if self.was_write {
            let _ = self.server.changed.try_send(());
        }
        if std::mem::take(&mut self.was_write) || failure.is_some() {
            let who = self
                .caller
                .as_ref()
                .map_or_else(|| format!("uid {}", self.uid), |caller| caller.user.to_string());
            let outcome = match failure {
                Some(failure) => failure.message.clone(),
                None => self.deeds.iter().fold("done".to_owned(), |line, deed| line + "; " + deed),
            };
            (self.server.log)(&format!("{who} {request}: {outcome:.300}"));
        }
    }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        self.release();
        self.server
            .accounts()
            .entry(self.uid)
            .or_default()
            .streams
            .retain(|other| !Arc::ptr_eq(other, &self.stream));
    }
}
