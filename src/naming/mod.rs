//! Words, abbreviations and names. Everything here is pure.

mod affixes;
pub mod search;
mod spelling;
pub mod starter;
mod tokens;
mod vocabulary;

pub use affixes::*;
pub use spelling::*;
pub use tokens::*;
pub use vocabulary::*;
