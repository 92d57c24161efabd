//! Reading encodings.
