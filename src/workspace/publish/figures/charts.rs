//! Compliance as pictures.

use jiff::civil::Date;
use maud::{Markup, html};

use crate::model::Summary;

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 220.0;
const LEFT: f64 = 44.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = HEIGHT - 28.0;

pub fn percent(summary: &Summary) -> String {
    summary.percent().map_or_else(|| "–".to_owned(), |percent| format!("{percent:.1}%"))
}

/// A bar with its figure.
pub fn meter(summary: &Summary) -> Markup {
    html! {
        span.meter {
            @if let Some(share) = summary.percent() { i style={ "--p:" (share) "%" } {} }
            b { (percent(summary)) }
        }
    }
}

pub fn ring(summary: &Summary) -> Markup {
    html! {
        svg.ring viewBox="0 0 120 120" role="img" aria-label={ (percent(summary)) " compliant" } {
            circle cx="60" cy="60" r="52" {}
            @if let Some(share) = summary.percent() {
                circle.done cx="60" cy="60" r="52" pathLength="100"
                    stroke-dasharray={ (share) " 100" } transform="rotate(-90 60 60)" {}
            }
            text x="60" y="63" { (percent(summary)) }
            text.detail x="60" y="79" { "compliant" }
        }
    }
}

/// A bar as long as `count` is of `most`.
pub fn bar(count: u64, most: u64, style: &str) -> Markup {
    html! { span class={ "bar " (style) } style={ "--p:" (count * 100 / most.max(1)) "%" } {} }
}

/// Percentages over time, oldest first. One point is no trend.
pub fn trend(points: &[(Date, f64)]) -> Option<Markup> {
    let [(first, _), .., (last, _)] = points else { return None };
    let lowest = points.iter().map(|(_, percent)| *percent).fold(100.0, f64::min);
    let floor = ((lowest / 20.0).floor() * 20.0).min(80.0);
    let y = |percent: f64| (BOTTOM - (BOTTOM - TOP) * (percent - floor) / (100.0 - floor)).round();
    let seconds = |at: &Date| at.duration_since(*first).as_secs_f64();
    let x = |at| (LEFT + (RIGHT - LEFT) * seconds(at) / seconds(last).max(1.0)).round();
    let line: String =
        points.iter().map(|(at, percent)| format!("{},{} ", x(at), y(*percent))).collect();
    Some(html! {
        svg.trend viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } role="img" aria-label="Compliance over time" {
            @for level in (0..=4).map(|step| floor + (100.0 - floor) * f64::from(step) / 4.0) {
                line x1=(LEFT) x2=(RIGHT) y1=(y(level)) y2=(y(level)) {}
                text x=(LEFT - 8.0) y=(y(level) + 4.0) text-anchor="end" { (level) "%" }
            }
            polygon points={ (line) (x(last)) "," (BOTTOM) " " (LEFT) "," (BOTTOM) } {}
            polyline points=(line) {}
            @for (at, percent) in points {
                circle cx=(x(at)) cy=(y(*percent)) r=(if points.len() > 60 { 1.5 } else { 4.0 }) {
                    title { (at) ": " (percent) "%" }
                }
            }
            text x=(LEFT) y=(HEIGHT - 8.0) { (first) }
            text x=(RIGHT) y=(HEIGHT - 8.0) text-anchor="end" { (last) }
        }
    })
}
