//! From a declaration's syntax to the objects that it declares.

use super::attributes::Attributes;
use super::expression::evaluate;
use super::keywords::is_keyword;
use super::lexer::{Place, Token, spell};
use super::log::check_depth;
use super::outline::Specifier;
use super::scope::Scope;
use super::syntax::{Declarator, Derivation, Syntax};
use super::system::{pointer, pointer_of, primitive};
use super::types::{Base, Count, Object, Site, Type};
use crate::model::{Error, Name, Result};

/// How many unfinished lines may stand before a declaration that is still read.
const MOST_UNFINISHED_LINES: usize = 16;

/// What the declarators of one declaration have in common.
struct Common {
    base: Type,
    written: Name,
    attributes: Attributes,
    site: Site,
}

pub fn place_of(tokens: &[Token]) -> Place {
    tokens
        .first()
        .zip(tokens.last())
        .map_or(Place::default(), |(first, last)| first.place.through(last.place))
}

/// A line that is still being typed runs into the next declaration. This parts the two: what
/// cannot be read, and the declaration that follows it.
pub fn recover(tokens: &[Token]) -> Result<(&[Token], Option<Syntax<'_>>)> {
    let head = tokens.iter().position(|token| token.is("{")).unwrap_or(tokens.len());
    let starts = (0..head).filter(|at| *at == 0 || tokens[*at].starts_line);
    for start in starts.take(MOST_UNFINISHED_LINES + 1) {
        let is_sound = |syntax: &Syntax| match &syntax.specifier {
            Specifier::Primitive(words) if *words != ["void"] && primitive(words).is_none() => {
                false
            }
            Specifier::Tagged(tagged) => tagged.tag.is_some() || tagged.body.is_some(),
            _ => !syntax.declarators.is_empty(),
        };
        if let Some(syntax) = Syntax::parse(&tokens[start..])?.filter(is_sound) {
            return Ok((&tokens[..start], Some(syntax)));
        }
    }
    Ok((tokens, None))
}

impl Scope {
    pub fn report_unreadable(&mut self, tokens: &[Token]) -> Result<()> {
        let head = tokens.iter().take_while(|token| !token.is_any(&["[", ":", "=", "{", ","]));
        let name = head.filter(|token| token.is_word() && !is_keyword(&token.text)).last();
        let more = if tokens.len() > 12 { " ..." } else { "" };
        let shown: String = spell(&tokens[..tokens.len().min(12)]).chars().take(100).collect();
        let error = Error::invalid(format!("'{shown}{more}' cannot be read as a declaration"))
            .hint(
                "write a type, a name and a semicolon; if it uses a macro, name its header's \
                 directory with -I",
            );
        self.log.unreadable(place_of(tokens), name.map(|name| name.text.clone()), error)
    }

    /// Each declarator's object. A struct with no tag and no declarator is one object with no name.
    pub fn declare(&mut self, syntax: &Syntax, depth: usize) -> Result<Option<Vec<Object>>> {
        let Some(common) = self.common(syntax, depth)? else { return Ok(None) };
        if syntax.declarators.is_empty() {
            let Common { base, written, attributes, site } = common;
            let is_anonymous =
                matches!(base.base, Base::Composite(at) if self.composites[at].tag.is_empty());
            let last_line = syntax.tokens.last().map_or(0, |last| last.place.line);
            let (name, alignment) = (Name::default(), attributes.alignment);
            let object = Object {
                name,
                of: base,
                width: None,
                alignment,
                written,
                site,
                last_line,
                offset: None,
            };
            return Ok(Some(Vec::from_iter(is_anonymous.then_some(object))));
        }
        let objects = syntax.declarators.iter().map(|it| self.object(syntax, it, &common, depth));
        objects.collect::<Result<_>>().map(Some)
    }

    fn common(&mut self, syntax: &Syntax, depth: usize) -> Result<Option<Common>> {
        let words = syntax.piece(0);
        let unknown = || Base::Unknown(spell(words)).into();
        let (base, written) = match &syntax.specifier {
            Specifier::Primitive(all) if *all == ["void"] => (unknown(), spell(words)),
            Specifier::Primitive(all) => match primitive(all) {
                Some(scalar) => (scalar.into(), spell(words)),
                None => return Ok(None),
            },
            Specifier::Name(name) => (self.named(&name.text).unwrap_or_else(unknown), spell(words)),
            Specifier::TypeOf(operand) => {
                (self.type_of(operand, depth + 1)?.unwrap_or_else(unknown), spell(words))
            }
            Specifier::Tagged(tagged) => {
                let tag = tagged.tag.map_or("", |tag| &tag.text);
                let written = Name::from(format!("{} {tag}", tagged.keyword.text).trim_end());
                (self.tagged(tagged, &written, syntax.has(&["_Packed"]), depth + 1)?, written)
            }
        };
        let end = syntax.range(1).start;
        let mut attributes = Attributes::default();
        if words[0].is("_Atomic") {
            attributes.add(&words[..1], self, depth)?;
        }
        for (_, tokens) in syntax.modifiers.iter().take_while(|(at, _)| *at < end) {
            attributes.add(tokens, self, depth)?;
        }
        let (base_place, specifiers) = (place_of(words), place_of(&syntax.tokens[..end]));
        let site = Site { name: base_place, base: base_place, specifiers, ..Site::default() };
        Ok(Some(Common { base, written, attributes, site }))
    }

    fn object(
        &mut self,
        syntax: &Syntax,
        declarator: &Declarator,
        common: &Common,
        depth: usize,
    ) -> Result<Object> {
        let Declarator { pieces, name, derivations, width } = declarator;
        check_depth(derivations.len() + common.base.counts.len(), "declarators")?;
        let tokens = syntax.range(pieces.start).start..syntax.range(pieces.end - 1).end;
        let comma = |piece: usize| {
            syntax.piece(piece).first().filter(|_| piece > 0).map(|comma| comma.place)
        };
        let from = if pieces.start > 1 { syntax.range(pieces.start - 1).end } else { tokens.start };
        let mut attributes = common.attributes;
        let own = &syntax.modifiers[syntax.modifiers.partition_point(|(at, _)| *at < from)..];
        for (_, tokens) in own.iter().take_while(|(at, _)| *at < syntax.range(pieces.end).start) {
            attributes.add(tokens, self, depth)?;
        }

        let mut of = attributes.adjust(common.base.clone(), self);
        let (mut marks, mut brackets) = (Name::default(), Vec::new());
        for derivation in derivations {
            match derivation {
                Derivation::Pointer(star) => {
                    marks = if matches!(of.base, Base::Function) || !brackets.is_empty() {
                        format!("(*){marks}").into()
                    } else {
                        format!("*{marks}").into()
                    };
                    let qualifiers = syntax.range(*star).end..syntax.range(star + 1).start;
                    let is_short = syntax.tokens[qualifiers].iter().any(|it| it.is("__ptr32"));
                    let pointer = if is_short { pointer_of(4) } else { pointer() };
                    (of, brackets) = (pointer.into(), Vec::new());
                }
                Derivation::Function => (of, marks) = (Base::Function.into(), marks + "()"),
                Derivation::Array(piece) => {
                    let all = syntax.piece(*piece);
                    let (count, written) = self.count(&all[1..all.len() - 1], depth)?;
                    let at = marks.find('[').unwrap_or(marks.len());
                    marks.insert_str(at, &format!("[{written}]"));
                    of.counts.push(count);
                    brackets.push(place_of(all));
                }
            }
        }
        let gap = if marks.starts_with(['*', '(']) { " " } else { "" };
        let mut written = Name::from_iter([common.written.as_str(), gap, &marks]);
        let width = width.map(|piece| self.count(&syntax.piece(piece)[1..], depth)).transpose()?;
        if let Some((_, bits)) = &width {
            written.extend([" : ", bits]);
        }
        let has_own_length = of.text().is_some() && brackets.len() == of.counts.len();
        let repeating = &brackets[usize::from(has_own_length)..];
        let name = &syntax.piece(*name)[0];
        let site = Site {
            name: name.place,
            declarator: place_of(&syntax.tokens[tokens.clone()]),
            repetition: repeating
                .last()
                .zip(repeating.first())
                .map(|(first, last)| first.through(*last)),
            comma_before: comma(pieces.start - 1),
            comma_after: comma(pieces.end),
            ..common.site
        };
        Ok(Object {
            name: if name.is_word() { name.text.clone() } else { Name::default() },
            of,
            width: width.map(|(count, _)| count),
            alignment: attributes.alignment,
            written,
            site,
            last_line: syntax.tokens[tokens.end - 1].place.line.max(name.place.line),
            offset: None,
        })
    }

    /// A bound or a width, and how to show it: as a number if it is known.
    fn count(&mut self, tokens: &[Token], depth: usize) -> Result<(Count, Name)> {
        if tokens.is_empty() {
            return Ok((Count::Flexible, Name::default()));
        }
        Ok(match evaluate(tokens, self, depth)?.and_then(|it| u64::try_from(it.number).ok()) {
            Some(count) => (Count::Known(count), count.to_string().into()),
            None => (Count::Unknown, spell(tokens)),
        })
    }
}
