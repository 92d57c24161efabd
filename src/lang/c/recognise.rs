//! Telling C from other languages and from prose that quotes it.

use super::directive::{Directive, Part, Parts};
use super::keywords::{is_keyword, is_modifier, is_primitive, is_tag_keyword};
use super::lexer::Token;
use crate::lang::Likeness;

const MOST_PARTS: usize = 200;

/// Only a file that opens as C does is sure, since other languages borrow its directives.
pub fn recognise(head: &str) -> Likeness {
    if !head.contains([';', '#']) {
        return Likeness::None;
    }
    let (mut code, mut opens_with_directive, mut includes_header) = (Vec::new(), false, false);
    for part in Parts::new(head, 0).take(MOST_PARTS) {
        match part {
            Part::Code(token) if code.is_empty() && !token.is_word() => return Likeness::None,
            Part::Code(token) => code.push(token),
            Part::Directive(directive) if code.is_empty() && !is_known(&directive) => {
                return Likeness::None;
            }
            Part::Directive(directive) if code.is_empty() => {
                opens_with_directive = true;
                includes_header |= directive.include().is_some_and(|it| it.member.ends_with(".h"));
            }
            _ => {}
        }
    }
    let is_other_language = code.iter().any(|it| it.is_any(&["namespace", "template", "::", "@"]));
    let opens_as_c = code.first().is_none_or(|first| {
        is_keyword(&first.text) || first.text.ends_with("_t") || first.text.starts_with("__")
    });
    let statements = code.split(|token| token.is(";"));
    let declares = code.iter().any(|token| token.is(";"))
        && statements
            .take(if opens_with_directive { MOST_PARTS } else { 1 })
            .any(starts_declaration);
    match (includes_header || declares, opens_as_c && !is_other_language) {
        (true, true) => Likeness::Sure,
        (false, _) if !opens_with_directive => Likeness::None,
        _ => Likeness::Possible,
    }
}

fn is_known(directive: &Directive) -> bool {
    directive.is_include()
        || directive.opens_conditional()
        || directive.starts_other_branch()
        || ["define", "undef", "endif", "pragma", "error", "warning"]
            .contains(&directive.name.as_str())
}

pub fn starts_declaration(tokens: &[Token]) -> bool {
    let start = tokens.iter().take_while(|token| is_modifier(&token.text)).count();
    let is_type =
        |token: &&Token| is_primitive(&token.text) || token.text.ends_with("_t") || token.is("*");
    let words = tokens[start..].iter().take_while(is_type).count();
    match &tokens[start + words..] {
        [name, rest @ ..] if words > 0 => {
            let names = rest.split(|token| token.is_any(&["[", ":", "=", "(", ";"])).next();
            let is_prose =
                |pair: &[Token]| pair.iter().all(|it| it.is_word() && !is_keyword(&it.text));
            name.is_word()
                && !names.unwrap_or_default().windows(2).any(is_prose)
                && rest.first().is_none_or(|next| next.is_any(&["[", ",", ":", "=", "(", ";"]))
        }
        [keyword, rest @ ..] if is_tag_keyword(&keyword.text) => {
            // Rust and Go have the keyword too, but no member of theirs starts with a C type.
            let mut body = rest.iter().skip_while(|token| !token.is("{")).skip(1);
            start > 0 || body.next().filter(is_type).is_some()
        }
        _ => false,
    }
}
