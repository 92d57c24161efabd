//! Many clients at once on the socket of one `ndd serve`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::Result;
use crate::shop::{Ifd, Shop};
use crate::table::Figure::Count;
use crate::table::{self, ms};

const CLIENTS: usize = 200;
const REQUESTS_EACH: usize = 50;
/// The mean time from one request of a client to its next.
const PACE: Duration = Duration::from_millis(200);

pub fn crowd(shop: &Shop) -> Result<()> {
    for (pace, how) in [(Some(PACE), "five requests a second each"), (None, "with no pause")] {
        let ifd = shop.harvested()?;
        ifd.run(&["where-used", &shop.elements[0].name])?;
        let _service = ifd.serve()?;
        let (outcomes, took) = load(&ifd, pace)?;
        let waits = Vec::from_iter(outcomes.iter().map(|(wait, _)| *wait));
        let rate = format!("; {:.0} requests a second", waits.len() as f64 / took.as_secs_f64());
        table::waits(&format!("{CLIENTS} clients, {how}"), &waits, &[ms(50), ms(10)], &rate);
        let errors = Vec::from_iter(outcomes.into_iter().filter_map(|(_, error)| error));
        let first = errors.first().map_or("", |error| error.trim());
        table::row("their errors", Count(errors.len()), &[Count(0)], first);
    }
    Ok(())
}

/// How long a request took, and the answer if it was an error.
type Outcome = (Duration, Option<String>);

fn load(ifd: &Ifd, pace: Option<Duration>) -> Result<(Vec<Outcome>, Duration)> {
    let tree: toml::Table = fs::read_to_string(ifd.anchor.join("directory_tree.toml"))?.parse()?;
    let id = tree.get("id").and_then(|id| id.as_str()).ok_or("the tree has no id")?;
    // The socket's own path may be longer than an address can be.
    let own = File::open(ifd.anchor.join(".ndd"))?;
    let (address, ready) =
        (format!("/proc/self/fd/{}/socket", own.as_raw_fd()), Barrier::new(CLIENTS));
    let envelope = |request: &str, body: Value| {
        format!("{}\n", json!({"protocol": 1, "request": request, "ifd": id, "body": body}))
    };
    let revision =
        revision(&address, &envelope("read-changes", json!({"since": 0, "elements": "none"})))?;
    let client = |number: usize| {
        let mut random = Rng::with_seed(number as u64);
        let line = |turn| {
            let (request, body) =
                request(ifd.shop, revision, number * REQUESTS_EACH + turn, &mut random);
            envelope(request, body)
        };
        let lines = Vec::from_iter((0..REQUESTS_EACH).map(line));
        let stream = UnixStream::connect(&address);
        ready.wait();
        let started = Instant::now();
        Ok((converse(&stream?, &lines, pace, random)?, started.elapsed()))
    };
    thread::scope(|scope| {
        let clients = Vec::from_iter((0..CLIENTS).map(|at| scope.spawn(move || client(at))));
        let (mut all, mut longest) = (Vec::new(), Duration::ZERO);
        for client in clients {
            let ended: Result<_> = client.join().map_err(|_| "a client failed")?;
            let (outcomes, took) = ended?;
            all.extend(outcomes);
            longest = longest.max(took);
        }
        Ok((all, longest))
    })
}

/// What a client has after its first request.
fn revision(address: &str, request: &str) -> Result<i64> {
    let mut stream = UnixStream::connect(address)?;
    stream.write_all(request.as_bytes())?;
    let mut messages = serde_json::Deserializer::from_reader(BufReader::new(stream)).into_iter();
    let answer: Value = messages.nth(1).ok_or("the service hung up")??;
    answer["ok"]["revision"].as_i64().ok_or_else(|| answer.to_string().into())
}

fn converse(
    mut stream: &UnixStream,
    lines: &[String],
    pace: Option<Duration>,
    mut random: Rng,
) -> Result<Vec<Outcome>> {
    stream.set_read_timeout(Some(Duration::from_secs(60)))?;
    // An empty line only says that the service is still at work.
    let mut answers =
        BufReader::new(stream).lines().filter(|line| !line.as_ref().is_ok_and(String::is_empty));
    let mut next_answer =
        || -> Result<String> { Ok(answers.next().ok_or("the service hung up")??) };
    next_answer()?;
    let (started, mut outcomes) = (Instant::now(), Vec::new());
    for (turn, line) in lines.iter().enumerate() {
        // A request that a slow answer has held up is timed from when it was due.
        let due = pace.map(|pace| started + pace.mul_f64(turn as f64 + random.f64()));
        let overdue = due.filter(|due| *due < Instant::now());
        due.inspect(|due| thread::sleep(due.saturating_duration_since(Instant::now())));
        let sent = overdue.unwrap_or_else(Instant::now);
        stream.write_all(line.as_bytes())?;
        let answer = next_answer()?;
        outcomes.push((sent.elapsed(), (!answer.starts_with("{\"ok\"")).then_some(answer)));
    }
    Ok(outcomes)
}

/// One in ten proposes an element. The others search, show an element, find where one is used,
/// and fetch one as the hot key does.
fn request(shop: &Shop, revision: i64, number: usize, random: &mut Rng) -> (&'static str, Value) {
    let element = &shop.elements[random.usize(..shop.elements.len())];
    let (name, mnemonic) = (&element.name, &element.mnemonic);
    match (number + number / REQUESTS_EACH) % 10 {
        0 => ("propose", json!({"draft": draft(number), "reason": null})),
        1..=3 => ("search", json!({"words": mnemonic, "limit": 20})),
        4 | 5 => ("show-element", json!({"name": name})),
        6 | 7 => ("find-uses", json!({"sought": {"name": [name, "element"]}})),
        _ => {
            let elements = json!({"matching": {"keys": [mnemonic], "names": [name]}});
            ("read-changes", json!({"since": revision, "elements": elements}))
        }
    }
}

fn draft(number: usize) -> Value {
    json!({
        "parts": {"prime": "customer", "qualifiers": [number.to_string()], "class": "name"},
        "definition": {"attributes": {"type": "alphanumeric", "size": 30}, "meaning": {}},
        "new_words": [],
    })
}
