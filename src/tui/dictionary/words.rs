//! Words and their abbreviations.

use super::{Tab, confirm_removal, items, listed};
use crate::model::{ElementName, Name, Progress, Result, Word, WordOrder, counted};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Kind, Listing, Register, Sheet};
use crate::workspace::Workspace;
use crate::workspace::dictionary::SetWord;

#[derive(Clone)]
pub struct Words;

impl Kind for Words {
    type Item = Word;
    const SCOPES: &'static [Scope] =
        &[Scope::Words, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "There are no words.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Words.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Word>>> {
        let vocabulary = workspace.vocabulary()?;
        let listing = |word: &Word| {
            let text =
                format!("{:<8} {}", vocabulary.abbreviation(&word.word), word.others.join(" "));
            let roles = [
                word.prime.as_ref().map(|_| "prime"),
                vocabulary.class(&word.word).map(|_| "class"),
            ];
            Listing::new(&word.word, text, word.clone())
                .note(Role::Dim, listed(roles.into_iter().flatten()))
        };
        Ok(vocabulary.glossary().words.iter().map(listing).collect())
    }

    fn detail(&self, word: &Word, workspace: &Workspace, _: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        sheet.fact("written as", workspace.vocabulary()?.abbreviation(&word.word));
        sheet.fact("also read as", listed(&word.others));
        if let Some(prime) = &word.prime {
            sheet.fact("prime word of", &prime.group);
            sheet.fact("stands for", &prime.description);
        }
        let elements = workspace.elements(None, Some(word.word.parse()?))?;
        sheet.fact(
            &counted(elements.len(), "element"),
            listed(elements.iter().take(100).map(|it| &it.name)),
        );
        Ok(sheet)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected().cloned()) {
            (Action::New, _) => {
                edit("New word", Word { word: register.query().into(), ..Word::default() }, cx)
            }
            (Action::Change, Some(word)) => edit("Change a word", word, cx),
            (Action::Remove, Some(Word { word, .. })) => {
                let what = format!("the word {word}");
                let said = format!("Removed {what}.");
                confirm_removal(
                    what,
                    move |workspace| workspace.remove_word(word.parse()?).map(|_| said),
                    |_| {},
                    cx,
                );
            }
            (Action::Sort, _) => cx.work(
                "Reading",
                |workspace, _| Ok(workspace.vocabulary()?.glossary().order),
                set_order,
            ),
            _ => return Tab::Words.act(action, cx),
        }
        true
    }
}

fn edit(title: &str, Word { word, abbreviation, others, prime }: Word, cx: &mut Context) {
    let (prime, known) = (prime.unwrap_or_default(), others.clone());
    let form = Form::for_change(title, move |form| {
        let others =
            Vec::from_iter(items(&form.text("Also read as").to_uppercase()).iter().map(Name::from));
        let change = SetWord {
            word: form.required::<ElementName>("Word")?,
            abbreviation: form.typed("Abbreviation").map(Name::from),
            forget_others: known.iter().filter(|old| !others.contains(old)).cloned().collect(),
            add_others: others,
            group: form.typed("Prime word of").map(str::to_owned),
            description: form.typed("Stands for").map(str::to_owned),
        };
        Ok(move |workspace: &Workspace| {
            Ok(match workspace.set_word(change)? {
                (word, renamed) if renamed.is_empty() => format!("Set the word {}.", word.word),
                (word, renamed) => format!(
                    "Set the word {}, and gave {} a new standard name.",
                    word.word,
                    counted(renamed.len(), "element")
                ),
            })
        })
    })
    .field("Word", &word, "It may be several words, as: purchase order")
    .field(
        "Abbreviation",
        &abbreviation.unwrap_or_default(),
        "A new one renames the word's elements. Empty is its first five letters.",
    )
    .field(
        "Also read as",
        &listed(others),
        "Abbreviations to understand but never to write, with commas.",
    )
    .field("Prime word of", &prime.group, "A logical data group. Empty makes it an ordinary word.")
    .field("Stands for", &prime.description, "What it means as a prime word.");
    cx.open(form);
}

fn set_order(cx: &mut Context, now: WordOrder) {
    let form = Form::for_change("The order of words in new names", |form| {
        let order: WordOrder = form.required("Order")?;
        Ok(move |workspace: &Workspace| {
            workspace.set_order(order).map(|()| format!("New names are in the order {order}."))
        })
    });
    cx.open(form.one_of("Order", WordOrder::ALL, &now));
}
