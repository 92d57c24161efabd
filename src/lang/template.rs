//! Templates: declarations with NAME, SIZE and SCALE still to be filled in.

use super::{Language, Representation};
use crate::model::{Attributes, Result};

/// Fills in `NAME`, `SIZE`, `SCALE`, `SIZE+1`, `SIZE-SCALE` and `SIZE/2+1`, the bytes of a packed
/// number, where they stand as whole words.
pub fn render(template: &str, name: &str, size: u32, scale: i32) -> String {
    let (size, scale) = (i64::from(size), i64::from(scale));
    let values = [
        ("SIZE-SCALE", (size - scale).to_string()),
        ("SIZE/2+1", (size / 2 + 1).to_string()),
        ("SIZE+1", (size + 1).to_string()),
        ("SIZE", size.to_string()),
        ("SCALE", scale.to_string()),
        ("NAME", name.to_owned()),
    ];
    let in_word = |character: char| character.is_alphanumeric() || character == '_';
    let (mut rendered, mut rest, mut at_word_start) = (String::new(), template, true);
    while let Some(next) = rest.chars().next() {
        let placeholder = values.iter().find_map(|(word, value)| {
            let after = rest.strip_prefix(word)?;
            (at_word_start && !after.starts_with(in_word)).then_some((value, after))
        });
        if let Some((value, after)) = placeholder {
            rendered.push_str(value);
            rest = after;
        } else {
            rendered.push(next);
            rest = &rest[next.len_utf8()..];
            at_word_start = !in_word(next);
        }
    }
    rendered
}

impl dyn Language + '_ {
    /// The definition's own template for this language, or else the usual one for its type.
    pub fn template_of(&self, attributes: &Attributes) -> String {
        let own = attributes.templates.get(&self.conventions().id);
        own.cloned().unwrap_or_else(|| self.template(&attributes.data_type()))
    }

    pub fn declaration(&self, attributes: &Attributes, name: &str) -> String {
        render(&self.template_of(attributes), name, attributes.size, attributes.scale)
    }

    /// The standard representation: the template, rendered and read back.
    pub fn standard_representation(&self, attributes: &Attributes) -> Result<Representation> {
        self.read_declaration(&self.declaration(attributes, "ITEM1"))
    }
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn fills_whole_words_only() {
        let check = |template, expected| assert_eq!(render(template, "A-NAME", 11, 2), expected);
        check("05 NAME PIC S9(SIZE-SCALE)V9(SCALE).", "05 A-NAME PIC S9(9)V9(2).");
        check("char NAME[SIZE+1];", "char A-NAME[12];");
        check("NAME$:[CHR(SIZE)]", "A-NAME$:[CHR(11)]");
        check("NAME:[BCD(SIZE/2+1,SCALE)]", "A-NAME:[BCD(6,2)]");
        check("SIZE_T NAME; /* RENAME */", "SIZE_T A-NAME; /* RENAME */");
    }
}
