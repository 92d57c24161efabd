//! An element's name in each language.

use serde::Serialize;

use super::key;
use crate::lang::{Case, LANGUAGES, NameRules};
use crate::model::{Attributes, Element, LanguageId, Name, Standard};

/// Spells a mnemonic in a language's case and separator, clear of its reserved words, and short
/// enough to leave `taken` characters of its length limit for a file's prefix and suffix.
pub fn spell(mnemonic: &str, rules: &NameRules, taken: usize) -> String {
    let cased = |text: &str| match rules.case {
        Case::Upper => text.to_uppercase(),
        Case::Lower => text.to_lowercase(),
    };
    let room = rules.longest.saturating_sub(taken).max(1);
    let needs_letter = taken == 0 && mnemonic.starts_with(|first: char| first.is_ascii_digit());
    let separated = |letter| if letter == '-' { rules.separator } else { letter };
    let name: String = if mnemonic.len() <= room && !needs_letter {
        mnemonic.chars().map(separated).collect()
    } else {
        let tokens = needs_letter.then_some("N").into_iter().chain(mnemonic.split('-'));
        let mut tokens: Vec<Vec<char>> = tokens.map(|token| token.chars().collect()).collect();
        shorten(&mut tokens, room);
        tokens.join(&rules.separator).into_iter().collect()
    };
    let name = cased(&name);
    if taken == 0 && (rules.is_reserved)(&name) {
        return format!("{name}{}{}", rules.separator, cased("X"));
    }
    name
}

/// Takes inner vowels, then last letters, from the longest words. The last word is the class
/// word or a number that tells twins apart, so it goes last of all.
fn shorten(tokens: &mut Vec<Vec<char>>, room: usize) {
    while tokens.iter().map(|token| token.len() + 1).sum::<usize>() > room + 1 {
        let inner = tokens.len().saturating_sub(1).max(1);
        let longest = tokens[..inner].iter_mut().max_by_key(|token| token.len());
        match longest.filter(|token| token.len() > 1) {
            Some(token) => {
                let vowel = token.iter().rposition(|letter| "AEIOU".contains(*letter));
                token.remove(vowel.filter(|at| *at > 0).unwrap_or(token.len() - 1));
            }
            None => drop(tokens.remove(inner / 2)),
        }
    }
}

/// How one language declares an element.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Preview {
    pub language: LanguageId,
    #[serde(skip)]
    pub title: &'static str,
    pub name: String,
    pub declaration: String,
}

pub fn previews(mnemonic: &str, attributes: &Attributes) -> Vec<Preview> {
    let previews = LANGUAGES.iter().map(|language| {
        let conventions = language.conventions();
        let name = spell(mnemonic, &conventions.names, 0);
        let declaration = language.declaration(attributes, &name);
        Preview { language: conventions.id.clone(), title: conventions.title, name, declaration }
    });
    previews.collect()
}

/// An element as the audit needs it, with every key that finds it.
pub fn standard_of(element: &Element) -> Standard {
    let spellings = LANGUAGES
        .iter()
        .map(|language| key(&spell(&element.mnemonic, &language.conventions().names, 0)));
    let aliases = element.definition.meaning.aliases.iter().map(|alias| key(alias));
    let mut other_keys: Vec<Name> =
        spellings.chain(aliases).filter(|key| *key != element.mnemonic).collect();
    other_keys.sort();
    other_keys.dedup();
    Standard {
        name: element.name.clone(),
        mnemonic: element.mnemonic.clone(),
        version: element.version,
        status: element.status,
        attributes: element.definition.attributes.clone().into(),
        other_keys,
        successor: element.successor.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_obey_the_rules() {
        let is_reserved = |name: &str| name == "line_count";
        let rules = NameRules { case: Case::Lower, separator: '_', longest: 16, is_reserved };
        let check =
            |mnemonic, taken, expected| assert_eq!(spell(mnemonic, &rules, taken), expected);
        check("CUST-NAME", 0, "cust_name");
        check("LINE-COUNT", 0, "line_count_x");
        check("1099-FORM-CD", 0, "n_1099_form_cd");
        check("CUST-BILL-TO-NAME", 0, "cust_bll_to_name");
        check("CUST-BILL-TO-NAME", 3, "cs_bl_to_name");
        check("A-B-C-D-E-F-G-H-I-J", 0, "a_b_c_d_g_h_i_j");
    }
}
