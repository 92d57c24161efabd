//! The bodies of structs, unions and enums.

use super::attributes::Attributes;
use super::declare::{place_of, recover};
use super::expression::{Value, evaluate};
use super::lexer::{Kind, Token, closing, split_at_commas};
use super::log::check_depth;
use super::outline::Tagged;
use super::placement::Placement;
use super::scope::Scope;
use super::statements::declares_nothing;
use super::types::{Alignment, Base, Composite, Object, Scalar, Type};
use crate::model::{Error, Name, Result};

impl Scope {
    /// The type that `struct`, `union` or `enum` names or defines.
    pub fn tagged(
        &mut self,
        tagged: &Tagged,
        written: &Name,
        is_packed: bool,
        depth: usize,
    ) -> Result<Type> {
        let known = tagged.tag.and_then(|tag| self.tags.get(&tag.text)).cloned();
        if let (Some(known), None) = (&known, tagged.body) {
            return Ok(known.clone());
        }
        let mut attributes = Attributes::default();
        attributes.alignment.is_packed = is_packed;
        tagged.attributes.iter().try_for_each(|it| attributes.add(it, self, depth))?;
        if tagged.keyword.is("enum") {
            let scalar = self.enumeration(tagged, attributes.alignment, depth)?;
            let of = attributes
                .adjust(scalar.map_or(Base::Unknown(written.clone()), Base::Scalar).into(), self);
            self.tags.extend(tagged.tag.map(|tag| (tag.text.clone(), of.clone())));
            return Ok(of);
        }
        let index = match known.map(|known| known.base) {
            Some(Base::Composite(index)) if self.composites[index].last_line == 0 => index,
            _ => {
                let tag = tagged.tag.map(|tag| tag.text.clone()).unwrap_or_default();
                self.composites.push(Composite { tag, ..Composite::default() });
                self.composites.len() - 1
            }
        };
        self.tags.extend(tagged.tag.map(|tag| (tag.text.clone(), Base::Composite(index).into())));
        if let Some(body) = tagged.body {
            self.composites[index].tag_place = tagged.tag.unwrap_or(tagged.keyword).place;
            self.define(index, tagged.keyword, body, attributes.alignment, depth)?;
        }
        Ok(Base::Composite(index).into())
    }

    /// What stands between a body's braces, and whether the second is there.
    fn inside<'a>(&mut self, keyword: &Token, body: &'a [Token]) -> Result<(&'a [Token], bool)> {
        if let Some(close) = closing(body, 0) {
            return Ok((&body[1..close], true));
        }
        let error =
            Error::invalid(format!("this {} is not closed", keyword.text)).hint("end it with };");
        self.log.unreadable(keyword.place, None, error)?;
        Ok((&body[1..], false))
    }

    fn define(
        &mut self,
        index: usize,
        keyword: &Token,
        body: &[Token],
        alignment: Alignment,
        depth: usize,
    ) -> Result<()> {
        check_depth(depth, "declarations")?;
        let (is_union, last) = (keyword.is("union"), &body[body.len() - 1]);
        self.composites[index].last_line = last.place.line;
        let (inside, is_closed) = self.inside(keyword, body)?;
        let mut placement = Placement::new(is_union, alignment, last.pack);
        let (mut members, mut braces) = (Vec::new(), 0);
        let is_end = |token: &Token| {
            braces += isize::from(token.is("{")) - isize::from(token.is("}"));
            braces == 0 && (token.is(";") || token.kind == Kind::Doubt)
        };
        for statement in inside.split_inclusive(is_end) {
            match statement {
                [tokens @ .., end] if end.is(";") => {
                    self.members(tokens, &mut placement, &mut members, depth)?
                }
                [tokens @ .., end] if end.kind == Kind::Doubt && tokens.is_empty() => {
                    placement.lose_track()
                }
                unfinished => {
                    placement.lose_track();
                    self.report_unreadable(unfinished)?;
                }
            }
        }
        let inner = || {
            members.iter().filter_map(|member: &Object| match member.of.base {
                Base::Composite(index) => Some(&self.composites[index]),
                _ => None,
            })
        };
        let levels = 1 + inner().map(|it| it.depth).max().unwrap_or(0);
        let entries = inner().fold(members.len(), |sum, it| sum.saturating_add(it.entries));
        check_depth(levels, "declarations")?;
        self.composites[index] = Composite {
            is_union,
            members: Some(members),
            extent: placement.finish().filter(|_| is_closed),
            place: keyword.place.through(place_of(body)),
            depth: levels,
            entries,
            ..std::mem::take(&mut self.composites[index])
        };
        self.just_defined.push(index);
        Ok(())
    }

    fn members(
        &mut self,
        tokens: &[Token],
        placement: &mut Placement,
        members: &mut Vec<Object>,
        depth: usize,
    ) -> Result<()> {
        if declares_nothing(tokens) {
            return Ok(());
        }
        let (unread, syntax) = recover(tokens)?;
        if !unread.is_empty() {
            placement.lose_track();
            self.report_unreadable(unread)?;
        }
        let Some(syntax) = syntax else { return Ok(()) };
        for mut member in self.declare(&syntax, depth)?.unwrap_or_default() {
            self.settle(&mut member);
            member.offset = placement.place(&member, self.extent(&member.of));
            members.push(member);
        }
        Ok(())
    }

    /// What is not complete when an object is declared stays unknown for it, so that no struct
    /// can come to hold itself.
    pub fn settle(&self, object: &mut Object) {
        let is_unknown = match object.of.base {
            Base::Composite(index) => self.composites[index].members.is_none(),
            Base::Function => true,
            Base::Scalar(_) | Base::Unknown(_) => false,
        };
        if is_unknown {
            object.of.base =
                Base::Unknown(object.written.split('[').next().unwrap_or_default().into());
        }
    }

    /// Declares an enum's constants. Its size is not known unless all of them are.
    fn enumeration(
        &mut self,
        tagged: &Tagged,
        alignment: Alignment,
        depth: usize,
    ) -> Result<Option<Scalar>> {
        let Some(body) = tagged.body else { return Ok(None) };
        let (mut next, mut range) = (Some(0), Some((0, 0)));
        for mut enumerator in split_at_commas(self.inside(tagged.keyword, body)?.0) {
            while enumerator.first().is_some_and(|first| first.kind == Kind::Doubt) {
                (enumerator, next) = (&enumerator[1..], None);
            }
            let Some(name) = enumerator.first() else { continue };
            if let Some(at) = enumerator.iter().position(|token| token.is("=")) {
                next = evaluate(&enumerator[at + 1..], self, depth)?.map(|value| value.number);
            } else if enumerator.get(1).is_some_and(|it| it.is("(")) {
                next = None;
            }
            self.constants.extend(next.map(|number| (name.text.clone(), Value::new(number))));
            range = range.zip(next).map(|((least, most), it)| (it.min(least), it.max(most)));
            next = next.map(|number| number + 1);
        }
        if let Some(underlying) = tagged.underlying {
            return Ok(match self.type_of(underlying, depth)? {
                Some(Type { base: Base::Scalar(scalar), .. }) => {
                    Some(Scalar { text: None, ..scalar })
                }
                _ => None,
            });
        }
        let Some((least, most)) = range.filter(|_| !alignment.is_doubtful) else { return Ok(None) };
        let holds = |bytes: &u64| {
            let limit = 1_i128 << (8 * bytes - u64::from(least < 0));
            -limit <= least && most < limit
        };
        let sizes = [1, 2, 4, 8].into_iter().skip(if alignment.is_packed { 0 } else { 2 });
        let signed = |bytes: u64| most < 1 << (8 * bytes - 1);
        Ok(sizes.into_iter().find(holds).map(|bytes| Scalar::integer(bytes, signed(bytes))))
    }
}
