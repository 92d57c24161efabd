//! Reading a file from end to end.

use super::log::Log;
use super::margins::Code;
use super::preprocessor::Preprocessor;
use super::scope::Scope;
use super::statements::Statements;
use super::types::Site;
use crate::lang::Input;
use crate::model::Layout;

/// The layout, and the site of each of its entries in `code`.
pub fn read(input: &Input, code: &Code) -> (Layout, Vec<Site>) {
    let mut statements = Statements::new(Scope::new(Log::new(input.path)));
    let outcome =
        Preprocessor::run(input, &code.text, &mut statements).and_then(|()| statements.end());
    let Statements { scope: Scope { mut log, .. }, mut listing, is_program, .. } = statements;
    if let Err(limit) = outcome {
        log.stop(limit);
    }
    log.problems.extend(code.cut_off.clone());
    log.problems.sort_by_key(|problem| problem.line);
    let (mut members, mut indexes) = (Vec::new(), vec![None; log.files.len()]);
    for member in listing.entries.iter_mut().filter_map(|entry| entry.member.as_mut()) {
        let file = usize::from(*member) + 1;
        *member = *indexes[file].get_or_insert_with(|| {
            members.push(log.files[file].path.clone());
            members.len() as u16 - 1
        });
    }
    let margins = code.ruler.margins;
    (
        Layout { entries: listing.entries, problems: log.problems, members, margins, is_program },
        listing.sites,
    )
}
