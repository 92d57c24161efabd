//! Building elements from the items that files already have.
