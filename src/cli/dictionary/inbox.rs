//! `inbox` and `mail`.

use serde_json::json;

use crate::cli::output::{Output, Report, Tone, or_dash};
use crate::model::{self, Message, Principal, Result, when};
use crate::text::printable_line;
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub struct Inbox {
    #[command(subcommand)]
    command: Option<Command>,
    /// Also those that you have marked as read
    #[arg(long)]
    all: bool,
    /// Do not show these again
    #[arg(long)]
    mark_read: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Send a note to the administrators
    #[command(
        after_help = "Example:\n  ndd inbox send \"35 is too short for trusts\" --about \"customer name\""
    )]
    Send {
        /// What you have to say
        text: String,
        /// The element or the file that it concerns
        #[arg(long, value_name = "SUBJECT")]
        about: Option<String>,
        /// Send it to them instead
        #[arg(long, value_name = "USER|@GROUP")]
        to: Vec<String>,
    },
}

pub fn inbox(
    Inbox { command, all, mark_read, report }: Inbox,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    if let Some(Command::Send { text, about, to }) = command {
        let to = workspace.send_note(to.into_iter().map(Principal::from).collect(), about, text)?;
        let names: Vec<String> = to.iter().map(Principal::to_string).collect();
        return out.report(report, &json!({ "to": to }), |out| {
            out.line(format!("Sent to {}.", names.join(", ")))
        });
    }
    let inbox = workspace.inbox(all)?;
    out.report(report, &json!({ "messages": inbox }), |out| {
        if inbox.is_empty() {
            return out.line("There are no new messages.");
        }
        inbox.iter().try_for_each(|received| message(&received.message, out))
    })?;
    if mark_read {
        // What never reached the reader has not been read.
        out.flush()?;
        workspace.mark_read(&inbox)?;
    }
    Ok(())
}

fn message(Message { at, subject, body, is_read, .. }: &Message, out: &mut Output) -> Result<()> {
    let tone = if *is_read { Tone::Plain } else { Tone::Strong };
    out.parts(&[(Tone::Faint, &when(*at)), (Tone::Plain, "  "), (tone, &printable_line(subject))])?;
    body.lines().try_for_each(|line| out.line(format!("    {line}")))
}

#[derive(clap::Args)]
pub struct Mail {
    /// A program with sendmail's interface, and its options
    #[arg(long, value_name = "COMMAND")]
    sendmail: Option<String>,
    /// Send no more mail
    #[arg(long, conflicts_with_all = ["sendmail", "retry"])]
    off: bool,
    /// Try now to deliver what has failed
    #[arg(long)]
    retry: bool,
    /// Give up what has failed; the messages stay in the inbox
    #[arg(long, conflicts_with_all = ["sendmail", "off", "retry"])]
    discard: bool,
    #[command(flatten)]
    report: Report,
}

pub fn mail(
    Mail { sendmail, off, retry, discard, report }: Mail,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    if off || sendmail.is_some() {
        workspace.set_sendmail(sendmail)?;
    } else if retry {
        workspace.retry_mail()?;
    } else if discard {
        workspace.discard_mail()?;
    }
    let state = workspace.mail_state()?;
    out.report(report, &state, |out| {
        out.line(match &state.sendmail {
            Some(command) => format!("Messages also go by mail, through: {command}"),
            None => {
                "Messages go to the inbox only. Mail them with: ndd mail --sendmail COMMAND".into()
            }
        })?;
        if state.waiting.is_empty() {
            return Ok(());
        }
        let row = |model::Mail { to, message, attempts, failure }: &model::Mail| {
            [
                to.to_string(),
                message.subject.clone(),
                attempts.to_string(),
                or_dash(failure.as_ref()),
            ]
        };
        out.table(
            ["Waiting for", "Subject", ">Attempts", "Last failure"],
            state.waiting.iter().map(row),
        )
    })
}
