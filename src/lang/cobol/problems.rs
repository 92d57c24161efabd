//! Faults and include errors as the problems that a user reads.

use super::builder::Fault;
use super::copy::Inclusions;
use super::format;
use super::lines::{Line, LineKind};
use super::token::Place;
use crate::lang::{Input, include_problem};
use crate::model::{Error, Margins, Problem};

pub const STRAY: &str = "the line starts left of area A, in a file that is in fixed format";

pub fn problems(
    faults: Vec<Fault>,
    inclusions: &Inclusions,
    input: &Input,
    margins: Margins,
) -> Vec<Problem> {
    let mut problems: Vec<Problem> = inclusions
        .errors
        .iter()
        .map(|(place, error)| inclusions.problem(*place, error.clone()))
        .collect();
    if faults.is_empty() {
        return problems;
    }
    let is_cut = |line: &Line| line.kind != LineKind::Comment && line.is_cut();
    let cut: Vec<Line> = format::lines(input, margins).filter(is_cut).collect();
    for Fault { place, name, message } in faults {
        let subject = if name.is_empty() { "this entry" } else { &name };
        let next_cut = cut.get(cut.partition_point(|line| line.number < place.line));
        let (why, hint) = match next_cut.filter(|line| {
            place.inclusion == 0
                && line.number <= place.last_line + u32::from(line.code.trim().is_empty())
        }) {
            Some(line) => (
                format!(
                    "its text is cut off by column {}, before '{}'",
                    line.ruler.margins.columns.right.unwrap_or_default(),
                    line.right.trim()
                ),
                "move the text left or onto the next line, or set the file's margins or tab width",
            ),
            None if message == STRAY => {
                (message, "indent it to column 8 or beyond, or set the file's margins to free")
            }
            None => {
                (message, "write it as a level, a name and clauses, as in 05 CUST-NAME PIC X(35).")
            }
        };
        let message = format!("cannot read {subject}: {why}");
        problems.push(match place.inclusion {
            0 => Problem {
                name: Some(name).filter(|name| !name.is_empty()),
                ..Problem::unreadable(place.line, message).hint(hint)
            },
            _ => inclusions.problem(place, Error::invalid(message).hint(hint)),
        });
    }
    problems.sort_by_key(|problem| problem.line);
    problems
}

impl Inclusions {
    /// The line of this file that holds a place, or the include statement that brought it.
    pub fn own_line(&self, place: Place) -> u32 {
        let outermost =
            std::iter::successors(Some(place), |place| Some(self.get(place.inclusion)?.statement));
        outermost.last().unwrap_or(place).line
    }

    /// A problem at this file's own include statement, which names the place in the member.
    fn problem(&self, place: Place, error: Error) -> Problem {
        include_problem(
            self.own_line(place),
            match self.member(place.inclusion) {
                Some(member) => error.at(format_args!("{}:{}", member.path.display(), place.line)),
                None => error,
            },
        )
    }
}
