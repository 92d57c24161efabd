//! `#pragma pack`.

use super::lexer::Token;
use crate::model::Name;

#[derive(Default)]
pub struct Packing {
    /// The largest boundary that a member may have.
    pub current: Option<u8>,
    /// What was in force before each push, and the push's label.
    pushed: Vec<(Option<u8>, Option<Name>)>,
}

impl Packing {
    /// Takes what follows `#pragma`. IBM's words count too; other pragmas change nothing.
    pub fn apply(&mut self, pragma: &[Token]) {
        let [pack, _, operands @ .., _] = pragma else { return };
        if !pack.is("pack") {
            return;
        }
        let boundary = operands.iter().find_map(|token| match token.text.as_str() {
            "packed" => Some(1),
            "twobyte" => Some(2),
            "full" => Some(4),
            number => number.parse().ok().filter(|it| [0, 1, 2, 4, 8, 16].contains(it)),
        });
        let label = operands.iter().skip(1).find(|token| token.is_word()).map(|it| it.text.clone());
        match operands.first().map(|token| token.text.as_str()) {
            None => self.current = None,
            Some("push") => self.pushed.push((self.current, label)),
            Some("pop" | "reset") => {
                let labelled = label.and_then(|label| {
                    self.pushed.iter().rposition(|it| it.1.as_ref() == Some(&label))
                });
                self.pushed.truncate(labelled.map_or(usize::MAX, |at| at + 1));
                self.current = self.pushed.pop().and_then(|(before, _)| before);
            }
            Some(_) => {}
        }
        if let Some(boundary) = boundary {
            self.current = Some(boundary).filter(|it| *it > 0);
        }
    }
}
