//! A directory's compliance over the days, as columns.

use jiff::civil::Date;
use ratatui::layout::Rect;

use crate::model::{IfdPath, TrendPoint};
use crate::tui::screen::{Canvas, Role, Row, take_bottom, take_left};

const WIDEST_COLUMN: usize = 3;

#[derive(Default)]
pub struct Trend {
    pub directory: IfdPath,
    /// Oldest first.
    days: Vec<(Date, f64)>,
}

impl Trend {
    /// `now` stands for today, whatever was stored earlier in the day.
    pub fn new(directory: IfdPath, points: &[TrendPoint], now: Option<f64>) -> Self {
        let today = jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date();
        let earlier = points.iter().filter(|point| point.day < today);
        let earlier = earlier.filter_map(|point| Some((point.day, point.summary.percent()?)));
        Self { directory, days: earlier.chain(now.map(|percent| (today, percent))).collect() }
    }

    /// Half blocks are in every terminal's font, which the eighths of a sparkline are not.
    pub fn draw(&self, area: Rect, canvas: &mut Canvas) {
        let title = if self.directory.is_anchor() {
            "Trend".to_owned()
        } else {
            format!("Trend of {}", self.directory)
        };
        let mut inner = canvas.pane(area, &title, false);
        let foot = take_bottom(&mut inner, 1);
        let mut scale = take_left(&mut inner, 5);
        let room = usize::from(inner.width).saturating_sub(1);
        let days = &self.days[self.days.len().saturating_sub(room)..];
        let Some(((since, first), (_, last))) = days.first().zip(days.last()) else { return };
        let change = match days.len() {
            1 => " It starts today.".to_owned(),
            _ => format!(" {:+.1} since {}", last - first, since.strftime("%b %-d")),
        };
        canvas.row(foot, &Row::of(Role::Text, change));

        let lowest = days.iter().map(|(_, percent)| *percent).fold(100.0, f64::min);
        let floor = (((lowest - 5.0) / 10.0).floor() * 10.0).max(0.0);
        canvas.row(take_bottom(&mut scale, 1), &Row::of(Role::Dim, format!("{floor:>3}%")));
        canvas.row(scale, &Row::of(Role::Dim, "100%"));
        let (halves, width) =
            (f64::from(inner.height) * 2.0, (room / days.len()).min(WIDEST_COLUMN));
        for (line, below) in inner.rows().zip((0..inner.height).rev()) {
            let cell = |(_, percent): &(Date, f64)| {
                let height = ((percent - floor) / (100.0 - floor) * halves).max(1.0) as u16;
                [" ", "▄", "█"][usize::from(height.saturating_sub(below * 2).min(2))].repeat(width)
            };
            canvas.row(line, &Row::of(Role::Good, String::from_iter(days.iter().map(cell))));
        }
    }
}
