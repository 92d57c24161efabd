//! ifd.
