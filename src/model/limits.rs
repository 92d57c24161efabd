//! What ndd refuses at once, so that no input can exhaust memory or the stack.

pub const FILE_BYTES: u64 = 64 << 20;
pub const REQUEST_BYTES: u64 = 128 << 20;
pub const INCLUDE_DEPTH: usize = 64;
/// Entries and problems of one file. Each takes far more memory than text, and a few lines of
/// `LIKE` can ask for billions.
pub const ENTRIES: usize = 500_000;
/// Of declarations and of parentheses.
pub const NESTING_DEPTH: usize = 128;
/// The stack of a thread that reads source: enough for the deepest nesting, also unoptimised.
pub const STACK_BYTES: usize = 8 << 20;
