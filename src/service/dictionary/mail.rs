//! Handing messages to a sendmail command.

use std::io::{self, Read, Seek, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};
use rustix::process::{Pid, Signal, kill_process_group};
use uzers::os::unix::GroupExt;

use crate::ded::{Access, Database};
use crate::ifd::Tree;
use crate::model::{Error, Mail, Message, Principal, Result};
use crate::text::printable;

/// For one run of the command. No new run starts once a round has taken this long.
const TIME_LIMIT: Duration = Duration::from_secs(5);
/// How long other processes leave mail to the one that took it, and a hung command is left alone.
const PAUSE: SignedDuration = SignedDuration::from_mins(5);
const MOST_IN_A_ROUND: u32 = 50;
/// In characters, which keeps a line under the 998 bytes that mail allows.
const LONGEST_LINE: usize = 240;

/// EX_DATAERR, EX_NOUSER and EX_NOHOST: the message or an address is at fault. Another try would
/// fail too, and reach a group's other members once more.
const LASTING_FAILURES: [i32; 3] = [65, 67, 68];

struct Failure {
    why: String,
    /// It waits for an administrator.
    is_lasting: bool,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { why: error.message, is_lasting: false }
    }
}

/// Delivers what is due, holding no lock while the command runs. What fails stays in the outbox
/// for a later round, so there is nothing to report.
pub fn deliver_mail(database: &mut Database, tree: &Tree) {
    if let Some(sendmail) = &tree.sendmail {
        let _ = deliver_round(database, sendmail);
    }
}

fn deliver_round(database: &mut Database, sendmail: &str) -> Result<()> {
    let (started, now) = (Instant::now(), Timestamp::now());
    let later = now.checked_add(PAUSE).map_err(Error::failed)?;
    if database.begin(Access::Read)?.outbox(now, 1)?.is_empty() {
        return Ok(());
    }
    let ded = database.begin(Access::Write)?;
    let mut taken = ded.outbox(now, MOST_IN_A_ROUND)?;
    taken.iter().try_for_each(|mail| ded.defer_mail(mail, later))?;
    ded.commit()?;

    let in_time = taken.iter().take_while(|_| started.elapsed() < TIME_LIMIT);
    let mut outcomes = in_time.map(|mail| send(sendmail, mail)).collect::<Vec<_>>().into_iter();
    let is_slow = started.elapsed() >= TIME_LIMIT;
    let ded = database.begin(Access::Write)?;
    for mail in &mut taken {
        match outcomes.next() {
            Some(Ok(())) => ded.remove_mail(mail)?,
            Some(Err(Failure { why, is_lasting })) => {
                (mail.attempts, mail.failure) = (mail.attempts.saturating_add(1), Some(why));
                // A quick first failure costs little to try again with the next change.
                let again = if is_slow || mail.attempts > 2 { later } else { now };
                ded.defer_mail(mail, if is_lasting { Timestamp::MAX } else { again })?;
            }
            None => ded.defer_mail(mail, now)?,
        }
    }
    ded.commit()
}

/// The words of the setting, split as a shell would split them. No shell runs them.
pub(super) fn command_of(sendmail: &str) -> Result<Command> {
    let words = shell_words::split(sendmail).unwrap_or_default();
    let (program, arguments) = words.split_first().ok_or_else(|| {
        Error::invalid(format!("'{sendmail}' is not a command"))
            .hint("give a program and its options, as /usr/sbin/sendmail")
    })?;
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

fn send(sendmail: &str, Mail { to, message, .. }: &Mail) -> Result<(), Failure> {
    let addresses = addresses(to);
    if addresses.is_empty() {
        return Err(Failure { why: format!("{to} has no address"), is_lasting: true });
    }
    let mut command = command_of(sendmail)?;
    // -oi: a line with a lone dot does not end the message.
    command.arg("-oi");
    if !reads_recipients(&command) {
        command.arg("--").args(&addresses);
    }
    let (status, said) = run(command, &letter(message, &addresses))
        .map_err(|cause| Error::io("run", Path::new(sendmail), cause))?;
    match status {
        Some(status) if status.success() => Ok(()),
        Some(status) => Err(Failure {
            why: format!("{status}: {}", said.trim()),
            is_lasting: status.code().is_some_and(|code| LASTING_FAILURES.contains(&code)),
        }),
        None => Err(Error::failed(format!("no answer in {} seconds", TIME_LIMIT.as_secs())).into()),
    }
}

/// With `-t` the `To` header decides, and Exim for one takes the addresses among the arguments
/// away from those.
fn reads_recipients(command: &Command) -> bool {
    let marks = ["-t", "-ti", "-it", "--read-recipients"];
    command.get_args().any(|argument| marks.iter().any(|mark| argument == *mark))
}

/// Login names. One that sendmail could take for an option, a file or a pipe is left out.
fn addresses(principal: &Principal) -> Vec<String> {
    let mut names = match principal {
        Principal::User(user) => vec![user.to_string()],
        Principal::Group(name) => {
            let group = uzers::get_group_by_name(name);
            let members = group.iter().flat_map(GroupExt::members);
            members.map(|member| member.to_string_lossy().into_owned()).collect()
        }
    };
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-+@".contains(letter);
    names.retain(|name| !name.is_empty() && !name.starts_with('-') && name.chars().all(is_plain));
    names
}

/// The exit status, or `None` at the time limit, and the start of what it said. Files stand in for
/// pipes, on which a command that reads or writes nothing could block this process.
fn run(mut command: Command, letter: &str) -> io::Result<(Option<ExitStatus>, String)> {
    let (mut input, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(letter.as_bytes())?;
    input.rewind()?;
    command.stdin(input).stdout(Stdio::null()).stderr(errors.try_clone()?).process_group(0);
    let status = wait(command.spawn()?)?;
    let mut said = Vec::new();
    errors.rewind()?;
    errors.take(500).read_to_end(&mut said)?;
    Ok((status, String::from_utf8_lossy(&said).into_owned()))
}

fn wait(mut child: Child) -> io::Result<Option<ExitStatus>> {
    let started = Instant::now();
    while started.elapsed() < TIME_LIMIT {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    // A set-user-id command may refuse the signal, so it is reaped where nobody waits.
    let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
    std::thread::spawn(move || child.wait());
    Ok(None)
}

/// Sendmail adds the sender and the message id.
fn letter(Message { at, subject, body, .. }: &Message, to: &[String]) -> String {
    let mut letter = format!(
        "To: {}\nSubject: {}\nDate: {}\nAuto-Submitted: auto-generated\nMIME-Version: 1.0\n\
         Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\n",
        to.join(",\n "),
        header_text(&format!("[ndd] {subject}")),
        at.strftime("%a, %d %b %Y %H:%M:%S +0000"),
    );
    for line in body.lines() {
        for (character, at) in printable(line).chars().zip(0..) {
            if at > 0 && at % LONGEST_LINE == 0 {
                letter.push('\n');
            }
            letter.push(character);
        }
        letter.push('\n');
    }
    letter
}

/// Plain ASCII as it is, and anything else as RFC 2047 encoded words on folded lines.
fn header_text(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.is_ascii() && text.len() <= LONGEST_LINE && !text.contains("=?") {
        return text;
    }
    let mut words = vec![String::new()];
    for character in text.chars() {
        let encoded: String = match character {
            ' ' => "_".into(),
            _ if character.is_ascii_alphanumeric() => character.into(),
            _ => character.to_string().bytes().map(|byte| format!("={byte:02X}")).collect(),
        };
        match words.last_mut().filter(|word| word.len() + encoded.len() <= 54) {
            Some(word) => word.push_str(&encoded),
            None => words.push(encoded),
        }
    }
    words.iter().map(|word| format!("=?utf-8?q?{word}?=")).collect::<Vec<_>>().join("\n ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subject_stays_one_header() {
        let check = |text, expected| assert_eq!(header_text(text), expected);
        check("a\r\nBcc: b", "a  Bcc: b");
        check("größe =?", "=?utf-8?q?gr=C3=B6=C3=9Fe_=3D=3F?=");
        assert!(header_text(&"ü".repeat(100)).lines().all(|line| line.len() <= 67));
    }

    #[test]
    fn only_plain_names_are_addresses() {
        for name in ["-X/tmp/log", "|cat", "/tmp/file", "a b", "a\nb", ""] {
            assert_eq!(addresses(&name.to_owned().into()), [""; 0], "{name}");
        }
        assert_eq!(addresses(&"pay.roll".to_owned().into()), ["pay.roll"]);
    }
}
