//! Who holds which production file, and every version of each.

mod checkouts;
mod versions;

pub use checkouts::*;
pub use versions::*;

/// `path` is `?1` or lies below it, as a range that an index can serve: `0` follows `/`.
const WITHIN: &str = "(?1 = '' OR path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0'))";
