//! Where elements and files are used.
