//! One folder a language. Everything here is pure: text comes in, and layouts or text go out.

mod c;
mod cobol;
mod comments;
mod conventions;
mod detect;
mod include;
mod language;
#[cfg(test)]
mod library;
mod pli;
mod pxplus;
mod record;
mod sql;
mod template;

pub use comments::*;
pub use conventions::*;
pub use detect::*;
pub use include::*;
pub use language::*;
pub use record::*;
pub use template::*;

use crate::model::{Error, Result};

/// Every language that ndd reads.
pub const LANGUAGES: &[&dyn Language] =
    &[&cobol::Cobol, &pli::Pli, &c::C, &sql::Sql, &pxplus::PxPlus];

/// Finds a language by its id or its title, in any letter case.
pub fn named(name: &str) -> Result<&'static dyn Language> {
    let is_named = |language: &&dyn Language| {
        let Conventions { id, title, .. } = language.conventions();
        name.eq_ignore_ascii_case(id.as_str()) || name.eq_ignore_ascii_case(title)
    };
    LANGUAGES.iter().copied().find(is_named).ok_or_else(|| {
        let ids = LANGUAGES.iter().map(|language| language.conventions().id.as_str());
        Error::not_one_of(name, "a language that ndd reads", ids)
    })
}
