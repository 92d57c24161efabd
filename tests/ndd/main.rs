//! Tests through the real binary, one module a topic.

mod common;

mod c;
mod cobol;
mod encodings;
mod pli;
mod pxplus;
mod sql;
