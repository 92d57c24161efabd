//! dictionary.
