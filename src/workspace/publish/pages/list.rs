//! A page that ends in a list, which goes on over further pages when it is long.

use maud::{Markup, html};

use super::parts::{number, table};
use crate::model::Result;
use crate::workspace::publish::address::Address;
use crate::workspace::publish::site::Site;

const ROWS: usize = 500;

pub struct ListPage<'a, T> {
    pub address: &'a Address,
    pub title: &'a str,
    /// On every page.
    pub heading: Markup,
    /// On the first page only.
    pub opening: Markup,
    pub caption: Markup,
    pub style: &'a str,
    pub columns: &'a [&'a str],
    pub rows: &'a [T],
    /// What stands in place of no rows.
    pub if_empty: &'a str,
}

impl<'a, T> ListPage<'a, T> {
    pub fn new(address: &'a Address, title: &'a str, heading: Markup, rows: &'a [T]) -> Self {
        let (opening, caption) = (html! {}, html! {});
        Self {
            address,
            title,
            heading,
            opening,
            caption,
            style: "",
            columns: &[],
            rows,
            if_empty: "",
        }
    }

    /// A further page is called by the name of its first row, as in a printed dictionary.
    pub fn write(
        self,
        site: &Site,
        name: impl Fn(&'a T) -> &'a str,
        row: impl Fn(&'a T) -> Markup,
    ) -> Result<()> {
        let parts = self.rows.len().div_ceil(ROWS).max(1);
        for part in 0..parts {
            let (start, end) = (part * ROWS, self.rows.len().min((part + 1) * ROWS));
            let turn = html! {
                span { (number(start + 1)) "–" (number(end)) " of " (number(self.rows.len())) }
                @if part > 0 { a rel="prev" href=(self.address.part(part - 1)) { "← Previous" } }
                @if part + 1 < parts { a rel="next" href=(self.address.part(part + 1)) { "Next →" } }
            };
            let body = html! {
                (self.heading)
                @if part == 0 { (self.opening) }
                @if !self.rows.is_empty() || !self.if_empty.is_empty() {
                    section {
                        @if !self.caption.0.is_empty() { h2 { (self.caption) } }
                        @if self.rows.is_empty() { p.empty { (self.if_empty) } }
                        @if parts > 1 { nav.pager { (turn) (self.jumps(part, &name)) } }
                        (table(self.style, self.columns, self.rows[start..end].iter().map(&row)))
                        @if parts > 1 { nav.pager { (turn) } }
                    }
                }
            };
            site.write(&self.address.part(part), self.title, body)?;
        }
        Ok(())
    }

    fn jumps(&self, here: usize, name: impl Fn(&'a T) -> &'a str) -> Markup {
        html! {
            details {
                summary { "Go to" }
                div.chips {
                    @for (part, first) in self.rows.iter().step_by(ROWS).enumerate() {
                        a href=(self.address.part(part)) aria-current=[(part == here).then_some("page")] {
                            (name(first)) " …"
                        }
                    }
                }
            }
        }
    }
}
