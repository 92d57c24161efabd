//! Building a dictionary from existing files.
