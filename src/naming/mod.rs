//! Words, abbreviations and names. Everything here is pure.

mod affixes;
mod amending;
mod checks;
mod draft;
mod edit_string;
mod parts;
pub mod records;
pub mod search;
mod spelling;
pub mod starter;
mod tokens;
mod vocabulary;

pub use affixes::*;
pub use amending::*;
pub use checks::*;
pub use draft::*;
pub use parts::*;
pub use spelling::*;
pub use tokens::*;
pub use vocabulary::*;
