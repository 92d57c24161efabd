//! Searching the elements.
