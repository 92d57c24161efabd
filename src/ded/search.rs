//! What a search reads.
