//! Words, classes, elements and waivers.

mod attributes;
mod elements;
mod glossary;
mod revision;
mod waivers;
