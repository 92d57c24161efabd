//! Proposing an element that the dictionary lacks.

use std::rc::Rc;
use std::sync::Arc;

use super::definition::{self, Of, TYPE};
use super::listed;
use crate::lang::LANGUAGES;
use crate::model::{DataType, Result, Standard};
use crate::naming::Vocabulary;
use crate::tui::context::Context;
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, FormField, Sheet};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{Draft, Roles};
use crate::workspace::search::Hit;

const NAME: &str = "Name";
const GROUP: &str = "Group of";
const MEANING: &str = "Meaning of";
const CLASS_CODE: &str = "Class code of";
const CLASS_MEANING: &str = "Class meaning of";
const ABBREVIATION: &str = "Abbreviation of";
const REASON: &str = "Reason";

/// What the form starts from.
struct Source {
    vocabulary: Arc<Vocabulary>,
    /// The type of the item that the element is proposed for.
    found: Option<DataType>,
}

/// Opens the form, filled from the words, the class's defaults and the type found on a line.
pub fn propose(
    words: String,
    found: Option<DataType>,
    cx: &mut Context,
    then: impl Fn(&mut Context, Standard) + 'static,
) {
    let then = Rc::new(then);
    cx.work(
        "Drafting",
        |workspace, _| workspace.vocabulary(),
        move |cx, vocabulary| {
            let source = Rc::new(Source { vocabulary, found });
            // Words that make no name yet are for the user to finish.
            let name = source.bare_draft(&words).and_then(|draft| draft.name(&source.vocabulary));
            let name = name.map_or(words, |name| name.to_string());
            let submitted = source.clone();
            let mut form = Form::new("Propose an element", move |form, cx| {
                let (draft, reason, then) =
                    (submitted.draft(form)?, form.parse(REASON)?, then.clone());
                cx.work(
                    "Proposing",
                    |workspace, _| workspace.propose(draft, reason),
                    move |cx, standard| {
                        cx.say(format!("Proposed {}. It can be used at once.", standard.name));
                        cx.announce_change();
                        cx.close_then(move |cx| then(cx, standard));
                    },
                );
                Ok(())
            })
            .field(
                NAME,
                &name,
                "Prime word, qualifiers, class word, as in: customer bill to name",
            );
            form.above = similar(&[]);
            let form = definition::with_fields(form, Of::Element)
                .field(
                    REASON,
                    "",
                    "Why it is needed, for the administrator who decides on it later.",
                )
                .watched(LANGUAGES.len(), move |form, cx| {
                    form.objection = source.follow(form, cx).err()
                });
            cx.open(form);
        },
    );
}

fn similar(hits: &[Hit]) -> Sheet {
    let mut sheet = Sheet::default();
    sheet.row(match hits {
        [] => Row::of(Role::Dim, "Similar: none"),
        _ => Row::of(Role::Dim, "Similar: ")
            .and(Role::Warning, listed(hits.iter().map(|hit| &hit.standard.name))),
    });
    sheet
}

fn label(question: &str, word: &str) -> String {
    format!("{question} {word}")
}

impl Source {
    fn bare_draft(&self, name: &str) -> Result<Draft> {
        Draft::new(name, &Roles::default(), self.found.as_ref(), &self.vocabulary)
    }

    fn draft(&self, form: &Form) -> Result<Draft> {
        let mut draft = self.bare_draft(&form.required::<String>(NAME)?)?;
        let answer =
            |question, word: &str| form.typed(&label(question, word)).filter(|it| !it.is_empty());
        for new in &mut draft.new_words {
            new.abbreviation = answer(ABBREVIATION, &new.word).map(|it| it.to_uppercase().into());
        }
        if let Some(prime) = &mut draft.new_prime {
            prime.group = answer(GROUP, &draft.parts.prime).unwrap_or(&prime.group).to_owned();
            prime.description = answer(MEANING, &draft.parts.prime).unwrap_or_default().to_owned();
        }
        if let Some(class) = &mut draft.new_class {
            class.code = answer(CLASS_CODE, &draft.parts.class).unwrap_or(&class.code).into();
            class.description =
                answer(CLASS_MEANING, &draft.parts.class).unwrap_or_default().to_owned();
        }
        draft.amend(&definition::amendment(form)?);
        Ok(draft)
    }

    /// Only about what the dictionary does not know yet.
    fn questions(
        &self,
        Draft { parts, new_words, new_prime, new_class, .. }: &Draft,
    ) -> Vec<FormField> {
        let mut questions = Vec::from_iter(new_words.iter().map(|new| {
            let help = format!("'{}' is a new word. This is how names will spell it.", new.word);
            FormField::text(
                label(ABBREVIATION, &new.word),
                &self.vocabulary.abbreviation(&new.word),
                help,
            )
        }));
        let mut ask = |question, word: &str, text: &str, help: &str| {
            questions.push(FormField::text(
                label(question, word),
                text,
                format!("'{word}' is a new {help}"),
            ));
        };
        if let Some(prime) = new_prime {
            ask(GROUP, &parts.prime, &prime.group, "prime word. Its elements join this group.");
            ask(MEANING, &parts.prime, "", "prime word. Say what it stands for.");
        }
        if let Some(class) = new_class {
            ask(
                CLASS_CODE,
                &parts.class,
                &class.code,
                "class word. The type below becomes its default.",
            );
            ask(CLASS_MEANING, &parts.class, "", "class word. Say what its elements hold.");
        }
        questions
    }

    /// Brings the questions, the defaults, the preview and the similar elements up to date.
    fn follow(&self, form: &mut Form, cx: &mut Context) -> Result<()> {
        let draft = self.draft(form).inspect_err(|_| form.preview = Sheet::default())?;
        form.ask_between([NAME, TYPE], self.questions(&draft));
        definition::fill(form, &draft.mnemonic(&self.vocabulary), &draft.definition);
        let checked = draft.check(&self.vocabulary);
        let look = move |workspace: &Workspace| workspace.similar(&draft);
        cx.refresh("Finding similar elements", look, |form: &mut Form, _, hits| {
            form.above = similar(&hits.unwrap_or_default());
        });
        checked
    }
}
