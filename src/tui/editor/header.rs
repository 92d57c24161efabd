//! The support file's header, as a form.

use super::Editor;
use crate::model::{Header, counted};
use crate::tui::context::Context;

use crate::tui::widgets::Form;

/// Typed for an affix, it says that the file has none, where an empty field has it inferred.
const NONE: &str = "none";
const AFFIX_HELP: &str = "With its separator, as WS- or -IN. Empty is inferred; or type: none";

type Slot = fn(&mut Header) -> &mut Option<String>;

const FIELDS: [(&str, &str, Slot); 6] = [
    ("Description", "What the file declares.", |header| &mut header.description),
    ("Related file", "The file or table that the record describes.", |header| {
        &mut header.related_file
    }),
    ("File type", "What keeps it: VSAM, Db2, sequential.", |header| &mut header.file_type),
    ("Prefix", AFFIX_HELP, |header| &mut header.prefix),
    ("Suffix", AFFIX_HELP, |header| &mut header.suffix),
    ("Change reason", "Why the file was last changed.", |header| &mut header.change_reason),
];

impl Editor {
    pub(super) fn edit_header(&mut self, cx: &mut Context) {
        let mut form = Form::new(format!("Header of {}", self.opened.name()), |form, cx| {
            let values = FIELDS.map(|(label, help, _)| match form.text(label).trim() {
                "" => None,
                NONE if help == AFFIX_HELP => Some(String::new()),
                text => Some(text.to_owned()),
            });
            cx.close();
            cx.tell(|editor: &mut Self, cx| {
                editor.edit(cx, |editor, _| {
                    for ((_, _, slot), value) in FIELDS.iter().zip(values) {
                        *slot(&mut editor.header) = value;
                    }
                    Ok(())
                });
            });
            Ok(())
        });
        for (label, fact) in facts(&self.header) {
            form.above.fact(label, fact);
        }
        for (label, help, slot) in FIELDS {
            let text = slot(&mut self.header)
                .as_deref()
                .map(|text| if text.is_empty() { NONE } else { text });
            form = form.field(label, text.unwrap_or_default(), help);
        }
        cx.open(form);
    }
}

/// What ndd keeps up by itself.
fn facts(header: &Header) -> impl Iterator<Item = (&'static str, String)> {
    let changes = counted(header.change_count, "change");
    let facts = [
        ("Record", header.record_name.clone()),
        ("Author", header.author.as_ref().map(ToString::to_string)),
        (
            "Last changed",
            header.changed_by.as_ref().map(|user| format!("by {user}; {changes} in all")),
        ),
    ];
    facts.into_iter().filter_map(|(label, fact)| Some((label, fact?)))
}
