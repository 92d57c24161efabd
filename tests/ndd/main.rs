//! Tests through the real binary, one module a topic.

mod common;

mod audit;
mod c;
mod catalog;
mod cobol;
mod dictionary;
mod editors;
mod encodings;
mod formats;
mod harvest;
mod host;
mod ifd;
mod install;
mod languages;
mod layers;
mod limits;
mod manual;
mod pli;
mod progress;
mod publish;
mod pxplus;
mod reports;
mod sample;
mod search;
mod sql;
mod turnover;
mod usage;
mod workbench;
