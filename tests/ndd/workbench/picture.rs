//! A screen as text, without what differs from run to run and from user to user.

use std::fs;

/// With the shop's directory as `$SHOP`, and every time of day as zeros.
pub fn of(screen: &vt100::Screen, root: &str) -> String {
    let rows = Vec::from_iter(screen.rows(0, u16::MAX).map(|row| row.trim_end().to_owned()));
    let mut text = Vec::from_iter(rows.join("\n").replace(root, "$SHOP").chars());
    let shape = |letter: &char| if letter.is_ascii_digit() { '0' } else { *letter };
    for time in ["0000-00-00 00:00", " 00:00 "] {
        for start in 0..text.len().saturating_sub(time.len()) {
            let part = &mut text[start..start + time.len()];
            if part.iter().map(shape).eq(time.chars()) {
                part.iter_mut().for_each(|letter| *letter = shape(letter));
            }
        }
    }
    String::from_iter(text)
}

pub fn user() -> String {
    uzers::get_current_username()
        .map_or_else(|| uzers::get_current_uid().to_string(), |it| it.into_string().unwrap())
}

pub fn stored(name: &str) -> String {
    let path = format!("{}/tests/ndd/workbench/snapshots/{name}.snap", env!("CARGO_MANIFEST_DIR"));
    let file = fs::read_to_string(path).unwrap_or_default();
    file.split_once("\n---\n").map_or("", |(_, picture)| picture).to_owned()
}

/// The length of `$USER` and `$SHOP` decides how a row is padded and where it is cut. So such a
/// row must begin as the stored one does, and have the name in it. A line of history may wrap, so
/// the rows below the first are not compared.
pub fn agrees(shown: &str, stored: &str) -> bool {
    let start =
        |row: &str| String::from_iter(row.chars().filter(|it| !" ─".contains(*it)).take(24));
    let is_same = |(shown, stored): (&str, &str)| match stored {
        _ if stored.contains("$USER") => {
            shown.contains(&user()) && start(shown) == start(&stored.replace("$USER", &user()))
        }
        _ if stored.contains("$SHOP") => shown.replace(' ', "") == stored.replace(' ', ""),
        _ => shown == stored,
    };
    let [shown, stored] = [shown, stored].map(|picture| picture.trim().lines());
    let history = stored.clone().position(|row| row.contains("00:00  $USER "));
    shown.clone().count() == stored.clone().count()
        && shown.zip(stored).take(history.map_or(usize::MAX, |at| at + 1)).all(is_same)
}

/// Fails with the difference, or stores the picture under `INSTA_UPDATE=always`.
#[track_caller]
pub fn review(name: &str, shown: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, shown.replace(&user(), "$USER"));
    });
}
