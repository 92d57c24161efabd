//! Words, classes, elements, groups, waivers and messages.

mod attributes;
mod elements;
mod glossary;
mod groups;
mod messages;
mod rehearsal;
mod revision;
mod waivers;
