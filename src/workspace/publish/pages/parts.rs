//! The pieces that pages are made of.

use std::fmt::Display;

use jiff::Timestamp;
use maud::{Markup, Render, html};

use crate::model::{FindingCode, Status, counted};
use crate::workspace::publish::address::{Address, Section};

/// `trail` leads from the section down to the page's parent.
pub fn heading(trail: &[(&str, Address)], title: &str, below: Markup) -> Markup {
    html! {
        div.heading {
            @if !trail.is_empty() {
                p.trail { @for (name, address) in trail { (link(name, address)) " / " } }
            }
            h1 { (title) }
            (below)
        }
    }
}

pub fn top_of(section: Section) -> (&'static str, Address) {
    (section.title(), section.index())
}

pub fn link(name: &str, address: &Address) -> Markup {
    html! { a href=(address) { (name) } }
}

pub fn prose(text: &str) -> Markup {
    html! { @if !text.is_empty() { p.prose { (text) } } }
}

/// A description on one line, and no longer than a table's row can bear.
pub fn gist(text: &str) -> &str {
    text.char_indices()
        .nth(160)
        .map_or(text, |(at, _)| text[..at].trim_end_matches(char::is_alphanumeric))
}

/// A titled box. With nothing to hold there is none.
pub fn card(title: &str, body: Markup) -> Markup {
    html! { @if !body.0.is_empty() { section { h2 { (title) } (body) } } }
}

/// A heading that starts with `>` sets its column to the right. With no rows there is no table.
pub fn table(style: &str, headings: &[&str], rows: impl IntoIterator<Item = Markup>) -> Markup {
    let rows = html! { @for row in rows { (row) } };
    html! {
        @if !rows.0.is_empty() {
            div.scroll {
                table class=[(!style.is_empty()).then_some(style)] {
                    thead { tr { @for heading in headings {
                        th class=[heading.starts_with('>').then_some("num")] { (heading.trim_start_matches('>')) }
                    } } }
                    tbody { (rows) }
                }
            }
        }
    }
}

/// One row of a `dl`, if it has a value.
pub fn fact(name: &str, value: Option<impl Render>) -> Markup {
    let value = value.map(|value| value.render()).filter(|value| !value.0.is_empty());
    html! { @if let Some(value) = value { dt { (name) } dd { (value) } } }
}

pub fn facts_card(title: &str, facts: Markup) -> Markup {
    card(title, html! { @if !facts.0.is_empty() { dl { (facts) } } })
}

pub fn listed(items: impl IntoIterator<Item = impl Render>) -> Markup {
    html! { @for (nth, item) in items.into_iter().enumerate() { @if nth > 0 { ", " } (item) } }
}

pub fn status(status: Status) -> Markup {
    html! { span class={ "tag " (status) } { (status) } }
}

pub fn finding_code(code: FindingCode) -> Markup {
    html! { span class={ "tag " (code.severity()) } { (code) } }
}

/// With a comma between thousands.
pub fn number(count: impl Display) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

pub fn so_many(count: impl Display, noun: &str) -> String {
    counted(number(count), noun)
}

/// In UTC, so that a page is the same wherever it is made.
pub fn day(at: Timestamp) -> String {
    at.strftime("%F").to_string()
}
