//! Where-used, impact and compiling.

mod compile;
mod compiler;
mod facts;
mod impact;
mod impact_text;
mod program;
mod record;
mod refresh;
mod where_used;

pub use compile::*;
pub use compiler::Compiler;
pub use impact::*;
pub use where_used::*;
