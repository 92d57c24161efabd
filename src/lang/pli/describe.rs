//! What the comments beside and above a declaration say of it.

use super::lexer::{Class, tokens, tokens_and_comments};
use super::margins::Code;
use super::recognise::starts_declaration;
use crate::lang::{Comments, Input};
use crate::model::Layout;

pub fn descriptions(input: &Input, layout: &Layout) -> Vec<(usize, String)> {
    let code = Code::of(input).text;
    let (mut comments, mut code_line) = (Comments::new(is_code), 0);
    for token in tokens_and_comments(&code) {
        let line = token.place.line;
        if token.class == Class::Comment {
            comments.add(&token.text, &code[..token.span.start], line, code_line == line);
        } else {
            code_line = line;
        }
    }
    comments.descriptions(layout)
}

fn is_code(text: &str) -> bool {
    starts_declaration(&tokens(text).take(24).collect::<Vec<_>>()) || text.starts_with('%')
}
