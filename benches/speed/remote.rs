//! The hot key with the DED on another host, which is played by this one behind a delay.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::Result;
use crate::measure::percentile;
use crate::shop::Shop;
use crate::table;
use crate::table::Figure::{Count, Time};
use crate::terminal::{DOWN, F3, F5, Terminal};

/// The first argument that makes this program stand in for ssh.
pub const STAND_IN: &str = "--stand-in-for-ssh";
const ONE_WAY: Duration = Duration::from_millis(25);

pub fn hot_key(shop: &Shop) -> Result<()> {
    let central = shop.harvested()?;
    let _service = central.serve()?;
    let (ifd, directory) = (shop.vacant("branch")?, shop.vacant("dev")?.anchor);
    let element = &shop.elements[shop.elements.len() / 2];
    let (whole, unfinished) = (&element.mnemonic, element.name.to_uppercase().replace(' ', "-"));
    fs::create_dir(&directory)?;
    let text = format!("01 NEW-REC.\n   05 {whole} PIC X(99).\n   05 {unfinished}\n");
    fs::write(directory.join("NEW.cpy"), text)?;

    let log = shop.root.join("requests");
    File::create(&log)?;
    let words = [std::env::current_exe()?, STAND_IN.into(), log.clone(), shop.ndd.clone()];
    let ssh = shell_words::join(words.map(|word| word.display().to_string()));
    let address = format!("ssh://central{}", central.anchor.display());
    crate::shop::printed(ifd.command(&["init", "branch", "--ded", &address]).env("NDD_SSH", &ssh))?;
    ifd.run(&["link", "dev"])?;
    let mut terminal = Terminal::start(&ifd, "dev/NEW.cpy", &[("NDD_SSH", &ssh)])?;
    terminal.sees("% of ")?;

    let hit = format!("> {}", element.name);
    for (line, answer) in [("an item", "Apply the standard"), ("an unfinished line", &hit)] {
        let before = terminal.screen();
        terminal.press(DOWN, |screen| screen != before)?;
        let (mut trips, mut waits) = (Vec::new(), Vec::new());
        for _ in 0..21 {
            terminal.rest(Duration::from_millis(170));
            let requests = log.metadata()?.len();
            waits.push(terminal.press(F5, |screen| screen.contains(answer))?);
            trips.push((log.metadata()?.len() - requests) as usize);
            terminal.press(F3, |screen| !screen.contains(answer))?;
        }
        // The median leaves out the workbench's own look at the DED, where that fell in between.
        let (trips, wait) = (Count(percentile(trips, 50)), Time(percentile(waits, 50)));
        let work = format!("Round trips of F5 over ssh, on {line}");
        let detail = format!("{wait}, with {} a round trip", Time(ONE_WAY * 2));
        table::row(&work, trips, &[Count(2), Count(1)], &detail);
    }
    Ok(())
}

/// Runs `ndd connect` here, whatever the host, and adds a byte to the log for each request.
pub fn stand_in(arguments: &[String]) -> Result<()> {
    let [log, ndd, _host, _ndd, far_words @ ..] = arguments else {
        return Err("expected: LOG NDD HOST ndd connect ANCHOR".into());
    };
    let mut log = File::options().append(true).open(log)?;
    let mut far = Command::new(ndd);
    far.args(shell_words::split(&far_words.join(" "))?);
    let mut far = far.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = far.stdin.take().zip(far.stdout.take()).ok_or("no pipes")?;
    thread::spawn(move || delay(io::stdin(), input, move || log.write_all(b".")));
    delay(output, io::stdout(), || Ok(()))?;
    Ok(far.wait().map(drop)?)
}

/// Passes each line on after the delay, however many others are on their way.
fn delay(
    from: impl Read + Send + 'static,
    mut to: impl Write,
    mut count: impl FnMut() -> io::Result<()> + Send + 'static,
) -> io::Result<()> {
    let (wire, arrivals) = crossbeam_channel::unbounded();
    thread::spawn(move || {
        for line in BufReader::new(from).lines().map_while(io::Result::ok) {
            let _ = (count(), wire.send((Instant::now() + ONE_WAY, line + "\n")));
        }
    });
    arrivals.iter().try_for_each(|(due, line): (Instant, String)| {
        thread::sleep(due.saturating_duration_since(Instant::now()));
        to.write_all(line.as_bytes()).and_then(|()| to.flush())
    })
}
