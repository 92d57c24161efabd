//! Macro definitions and their expansion.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::directive::{Part, Parts};
use super::lexer::{Kind, Place, Token, spell, tokens};
use super::log::{check_depth, passed};
use super::system::PREDEFINED;
use crate::model::{Name, Result};

/// What one use of a macro may grow to, and what all may beyond their share of the source.
const MOST_TOKENS: usize = 250_000;
/// What each token of source earns for expansions, so that a long file is not refused.
const SHARE: usize = 32;
/// In all definitions together.
const MOST_STORED: usize = 2_000_000;

struct Macro {
    /// The index of each, by name. `None` for a macro that takes no list.
    parameters: Option<FxHashMap<Name, usize>>,
    is_variadic: bool,
    body: Vec<Token>,
}

type Definitions = FxHashMap<Name, Option<Arc<Macro>>>;

static COMPILERS_OWN: LazyLock<Definitions> = LazyLock::new(|| {
    let mut macros = Macros::default();
    macros.define_all(PREDEFINED);
    macros.defined
});

#[derive(Default)]
pub struct Macros {
    /// `None` hides one of the compiler's own.
    defined: Definitions,
    expanding: FxHashSet<Name>,
    stored: usize,
    earned: usize,
    spent: usize,
    spent_before_this_use: usize,
}

enum Pending {
    Token(Token),
    /// Where a macro's expansion ends, and the macro may be used again.
    End(Name),
}

impl Macros {
    /// Takes what follows `#define`.
    pub fn define(&mut self, operands: &[Token]) {
        let Some((name, mut body)) = operands.split_first() else { return };
        let (mut parameters, mut is_variadic) = (None, false);
        if body.first().is_some_and(|open| open.is("(") && !open.follows_blank) {
            let Some(close) = body.iter().position(|token| token.is(")")) else { return };
            is_variadic = body[close - 1].is("...");
            let names = body[1..close].split(|token| token.is(",")).filter_map(<[_]>::first);
            let names =
                names.map(|it| if it.is("...") { "__VA_ARGS__".into() } else { it.text.clone() });
            parameters = Some(names.zip(0..).collect());
            body = &body[close + 1..];
        }
        self.stored += operands.len();
        let definition = Macro { parameters, is_variadic, body: body.to_vec() };
        self.defined.insert(name.text.clone(), Some(Arc::new(definition)));
    }

    pub fn check_room(&self) -> Result<()> {
        match self.stored {
            ..=MOST_STORED => Ok(()),
            _ => Err(passed(format_args!("{MOST_STORED} tokens in the definitions of macros"))),
        }
    }

    /// Takes a text of nothing but `#define` lines.
    pub fn define_all(&mut self, text: &str) {
        for part in Parts::new(text, 0) {
            if let Part::Directive(directive) = part {
                self.define(&directive.operands);
            }
        }
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.insert(name.into(), None);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    fn get(&self, name: &str) -> Option<&Arc<Macro>> {
        self.defined.get(name).or_else(|| COMPILERS_OWN.get(name))?.as_ref()
    }

    pub fn expand(&mut self, source: Vec<Token>) -> Result<Vec<Token>> {
        self.earned += source.len() * SHARE;
        self.expand_nested(source, 0)
    }

    fn expand_nested(&mut self, source: Vec<Token>, depth: usize) -> Result<Vec<Token>> {
        if !source.iter().any(|token| token.is_word() && self.is_defined(&token.text)) {
            return Ok(source);
        }
        check_depth(depth, "macro arguments")?;
        let mut pending: Vec<_> = source.into_iter().rev().map(Pending::Token).collect();
        let mut expanded = Vec::new();
        while let Some(mut token) = self.next(&mut pending) {
            let is_live = token.is_word() && !token.is_spent;
            let Some(definition) = self.get(&token.text).filter(|_| is_live).cloned() else {
                expanded.push(token);
                continue;
            };
            if depth == 0 && self.expanding.is_empty() {
                self.spent_before_this_use = self.spent;
            }
            let mut arguments = Vec::new();
            if let Some(parameters) = &definition.parameters {
                let most = if definition.is_variadic { parameters.len() } else { usize::MAX };
                let Some((given, close)) = self.arguments(&mut pending, most)? else {
                    expanded.push(token);
                    continue;
                };
                (arguments, token.place) = (given, token.place.through(close));
            }
            let mut body = self.substitute(&definition, &arguments, token.place, depth)?;
            if let Some(first) = body.first_mut() {
                (first.starts_line, first.follows_blank) = (token.starts_line, token.follows_blank);
            }
            self.expanding.insert(token.text.clone());
            pending.push(Pending::End(token.text));
            pending.extend(body.into_iter().rev().map(Pending::Token));
        }
        Ok(expanded)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::End(name) => _ = self.expanding.remove(&name),
                Pending::Token(mut token) => {
                    token.is_spent |= token.is_word() && self.expanding.contains(&token.text);
                    return Some(token);
                }
            }
        }
    }

    fn spend(&mut self, tokens: &[Token]) -> Result<()> {
        self.spent += tokens.iter().map(|token| 1 + token.text.len() / 16).sum::<usize>();
        if self.spent - self.spent_before_this_use > MOST_TOKENS
            || self.spent > self.earned + 4 * MOST_TOKENS
        {
            return Err(passed(format_args!("{MOST_TOKENS} tokens from expanding macros")));
        }
        Ok(())
    }

    /// The list that comes next, if one does, and the place of its end.
    fn arguments(
        &mut self,
        pending: &mut Vec<Pending>,
        most: usize,
    ) -> Result<Option<(Vec<Vec<Token>>, Place)>> {
        let Some(open) = self.next(pending) else { return Ok(None) };
        let (mut taken, mut depth) = (vec![open], 0);
        while let Some(last) = taken.last() {
            depth += isize::from(last.is("(")) - isize::from(last.is(")"));
            check_depth(depth.max(0) as usize, "parentheses")?;
            match (depth > 0).then(|| self.next(pending)).flatten() {
                Some(token) => taken.push(token),
                None => break,
            }
        }
        self.spend(&taken)?;
        let ([_, inside @ .., close], 0) = (&taken[..], depth) else {
            pending.extend(taken.into_iter().rev().map(Pending::Token));
            return Ok(None);
        };
        let parts = inside.splitn(most, |token| {
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            depth == 0 && token.is(",")
        });
        Ok(Some((parts.map(<[_]>::to_vec).collect(), close.place)))
    }

    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        place: Place,
        depth: usize,
    ) -> Result<Vec<Token>> {
        let argument = |token: &Token| {
            let index = definition.parameters.as_ref()?.get(&token.text)?;
            Some(arguments.get(*index).map_or(&[][..], Vec::as_slice))
        };
        let (mut result, mut body) = (Vec::<Token>::new(), definition.body.iter().peekable());
        let (mut is_pasting, mut has_left_side) = (false, false);
        while let Some(token) = body.next() {
            if token.is("##") {
                is_pasting = true;
                continue;
            }
            let quoted =
                body.next_if(|next| token.is("#") && argument(next).is_some()).and_then(argument);
            let is_verbatim = is_pasting || body.peek().is_some_and(|next| next.is("##"));
            let mut part = match (quoted, argument(token)) {
                (Some(given), _) => {
                    vec![Token::new(Kind::Literal, format!("{:?}", spell(given)), place)]
                }
                (_, Some(given)) if is_verbatim => given.to_vec(),
                (_, Some(given)) => self.expand_nested(given.to_vec(), depth + 1)?,
                (_, None) => vec![Token { place, ..token.clone() }],
            };
            let is_empty = part.is_empty();
            match result.last_mut().filter(|_| is_pasting && has_left_side) {
                // In `, ## __VA_ARGS__` the comma goes when there is nothing to follow it.
                Some(left) if left.is(",") => _ = result.pop_if(|_| is_empty),
                Some(left) if !is_empty => {
                    let text = format!("{}{}", left.text, part.remove(0).text);
                    let kind = tokens(&text).next().map_or(Kind::Mark, |token| token.kind);
                    let pasted = Token::new(kind, text, place);
                    self.spend(std::slice::from_ref(&pasted))?;
                    *left = pasted;
                }
                _ => part
                    .iter_mut()
                    .take(1)
                    .for_each(|first| first.follows_blank = token.follows_blank),
            }
            self.spend(&part)?;
            result.extend(part);
            (has_left_side, is_pasting) = (!is_empty || (is_pasting && has_left_side), false);
        }
        Ok(result)
    }
}
