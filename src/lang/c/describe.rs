//! What the comments beside and above a declaration say of it.

use super::lexer::{Kind, Lexer, tokens};
use super::margins::Code;
use crate::lang::{Comments, Input};
use crate::model::Layout;

pub fn descriptions(input: &Input, layout: &Layout) -> Vec<(usize, String)> {
    let code = Code::of(input).text;
    let (mut comments, mut code_line) = (Comments::new(is_code), 0);
    for token in Lexer::new(&code, 0) {
        let line = token.place.line;
        if token.kind != Kind::Comment {
            code_line = line;
            continue;
        }
        // Doxygen's marks, as in `/**< text */` and `//! @brief text`.
        let text = token.text.as_str();
        let marks = ["/**<", "/*!<", "///<", "//!<", "/*!", "//!"];
        let text = marks.iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text);
        let text = text.replace("@brief", "").replace("\\brief", "");
        comments.add(&text, &code[..token.place.span().start], line, code_line == line);
    }
    comments.descriptions(layout)
}

fn is_code(text: &str) -> bool {
    let head: Vec<_> = tokens(text).take(24).collect();
    let ends_early = head.iter().take(6).any(|token| token.is(";")) && text.ends_with(';');
    ends_early
        || (text.contains(';') && super::recognise::starts_declaration(&head))
        || ["define ", "include ", "ifdef "]
            .iter()
            .any(|word| text.starts_with(word) && head.len() < 7 && text.contains(['_', '"', '<']))
}
