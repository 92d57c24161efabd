//! `audit --fix`: its options, and what it did as text.

use std::collections::BTreeMap;

use crate::cli::output::{Output, Tone, complain};
use crate::cli::turnover::write_comparison;
use crate::model::{FindingCode, Result, Severity, counted};
use crate::text::printable_line;
use crate::workspace::fix::{Consent, FileFix, Fix, FixOptions, FixReport, Left, Obstacle};

#[derive(clap::Args)]
#[command(next_help_heading = "Fixing")]
#[command(group(clap::ArgGroup::new("change").args(["fix", "grandfather"]).multiple(true)))]
pub struct FixArgs {
    /// Apply the standard representation wherever no field moves
    #[arg(long)]
    fix: bool,
    /// Show the changes, and make none
    #[arg(long, requires = "change")]
    dry_run: bool,
    /// Also where fields move or stored records would read differently
    #[arg(long, requires = "fix")]
    change_layout: bool,
    /// Also give items their standard names; programs that use them must follow
    #[arg(long, requires = "fix")]
    rename: bool,
    /// Grandfather the representations that differ, after any fix (administrators)
    #[arg(long, requires = "reason")]
    grandfather: bool,
    /// Why they are grandfathered
    #[arg(short = 'm', long, requires = "grandfather")]
    reason: Option<String>,
}

impl FixArgs {
    /// `None` when nothing is to change.
    pub fn options(&self) -> Option<FixOptions> {
        let &Self { fix: retype, change_layout, rename, .. } = self;
        (self.fix || self.grandfather).then(|| FixOptions {
            consent: Consent { retype, change_layout, rename },
            dry_run: self.dry_run,
            grandfather: self.reason.clone().filter(|_| self.grandfather),
        })
    }
}

/// Tells of the files that could not be fixed, on standard error. `true` if there were none.
pub fn warn_of_unfixed(report: &FixReport) -> bool {
    let failure =
        |file: &FileFix| Some(file.failure.clone()?.at(file.path.clone() + " is not fixed"));
    let failures = Vec::from_iter(report.files.iter().filter_map(failure));
    failures.iter().for_each(|failure| complain(Severity::Error, failure));
    failures.is_empty()
}

/// `is_brief` leaves out the differences and the single items.
pub fn write_fixes(out: &mut Output, report: &FixReport, is_brief: bool) -> Result<()> {
    let changed = Vec::from_iter(report.files.iter().filter(|file| !file.fixed.is_empty()));
    changed.iter().filter(|_| !is_brief).try_for_each(|file| write_difference(out, file))?;
    let mut left: BTreeMap<Obstacle, Vec<(&str, &Left)>> = BTreeMap::new();
    let mut grandfathered = 0;
    for file in &report.files {
        grandfathered += file.left.iter().filter(|item| item.grandfathered).count();
        for item in file.left.iter().filter(|item| !item.grandfathered) {
            left.entry(item.obstacle).or_default().push((&file.path, item));
        }
    }
    for (obstacle, items) in &left {
        let heading = format!("Left {}: {}", counted(items.len(), "finding"), why(*obstacle));
        out.parts(&[(Tone::Strong, &heading)])?;
        match obstacle {
            Obstacle::Production => write_check_outs(out, items)?,
            _ if is_brief || *obstacle == Obstacle::Rename => {}
            _ => items.iter().try_for_each(|(path, item)| write_left(out, path, item))?,
        }
        out.line("")?;
    }
    let [fixed, marked] = match report.dry_run {
        true => ["Would fix", "Would grandfather"],
        false => ["Fixed", "Grandfathered"],
    };
    let findings = counted(changed.iter().map(|file| file.fixed.len()).sum::<usize>(), "finding");
    out.line(format!("{fixed} {findings} in {}.", counted(changed.len(), "file")))?;
    if grandfathered > 0 {
        out.line(format!("{marked} {}.", counted(grandfathered, "item")))?;
    }
    Ok(())
}

fn write_difference(out: &mut Output, file: &FileFix) -> Result<()> {
    let path = printable_line(&file.path);
    file.difference
        .iter()
        .try_for_each(|difference| write_comparison(out, difference, &path, &path))
}

fn write_check_outs(out: &mut Output, items: &[(&str, &Left)]) -> Result<()> {
    let files = items.chunk_by(|(a, _), (b, _)| a == b).map(|file| {
        let command = format!("  ndd checkout {} DIRECTORY", shell_words::quote(file[0].0));
        [command, format!("# {}", counted(file.len(), "finding"))]
    });
    out.table(["", ""], files)
}

fn write_left(out: &mut Output, path: &str, Left { fix, cause, .. }: &Left) -> Result<()> {
    let Fix { line, item, code, found, expected, .. } = fix;
    let what = match code {
        FindingCode::Name => format!("{item} should be {expected}"),
        _ => format!("{item} is {found}, and should be {expected}"),
    };
    let cause = cause.as_ref().map(|cause| format!(" ({cause})")).unwrap_or_default();
    out.line(printable_line(&format!("  {path}:{line}: {what}{cause}")))
}

fn why(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::Fix => "no file was to change; allow it with --fix",
        Obstacle::Layout => {
            "stored records or programs would read it otherwise; allow it with --change-layout"
        }
        Obstacle::Rename => "programs use the names; allow it with --rename",
        Obstacle::NotStandard => "the element is proposed or retired; see: ndd element list",
        Obstacle::SharedStorage => "another entry describes the same bytes; change both by hand",
        Obstacle::NameTaken => "another item has the standard name; choose its element with F5",
        Obstacle::ByHand => "the declaration must be changed by hand",
        Obstacle::Production => "production changes only by check-in",
        Obstacle::ReadOnly => "you may not write the file",
    }
}
