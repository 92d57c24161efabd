//! `doctor`.

use serde_json::json;

use crate::cli::output::{Report, Tone};
use crate::cli::progress::with_progress;
use crate::cli::{Exit, Session};
use crate::model::{Result, Severity, counted};
use crate::text::printable_line;

pub fn run(repair: bool, report: Report, session: &mut Session) -> Result<Exit> {
    let faults = with_progress("Checking", |_| session.workspace()?.doctor(repair))?;
    let left = faults.iter().filter(|fault| !fault.is_repaired).count();
    session.out.report(report, &json!({ "faults": faults }), |out| {
        for fault in &faults {
            let (tone, word) = if fault.is_repaired {
                (Tone::Good, "repaired")
            } else {
                (Tone::Finding(Severity::Error), "fault")
            };
            out.parts(&[
                (tone, &format!("{word}[{}]", fault.code)),
                (Tone::Plain, ": "),
                (Tone::Plain, &printable_line(&fault.message)),
            ])?;
            if let Some(hint) = fault.hint.as_ref().filter(|_| !fault.is_repaired) {
                out.parts(&[(Tone::Faint, "  hint: "), (Tone::Plain, &printable_line(hint))])?;
            }
        }
        let repairable =
            faults.iter().filter(|fault| fault.is_repairable && !fault.is_repaired).count();
        out.line(match (left, repairable) {
            (0, _) => "All is well.".to_owned(),
            (_, 0) => format!("{}.", counted(left, "fault")),
            _ => {
                format!("{}; 'ndd doctor --repair' can mend {repairable}.", counted(left, "fault"))
            }
        })
    })?;
    Ok(Exit::from_answer(left == 0))
}
