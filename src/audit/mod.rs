//! Items and definitions come in; findings, fixes, scores and differences go out. All is pure.

mod dictionary;
pub mod difference;
mod findings;
mod fixes;
pub mod harvest;
mod lookup;
mod subject;
mod waivers;

pub use dictionary::*;
pub use findings::*;
pub use fixes::*;
pub use subject::*;
pub use waivers::*;
