//! How often a search puts the element that was meant first, among all those of the estate.

use crate::shop::Shop;
use crate::{Result, table};

const QUERIES: &str = include_str!("queries.txt");

pub fn rates(shop: &Shop) -> Result<()> {
    let ifd = shop.harvested()?;
    let lines = QUERIES.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let queries = lines.map(|line| line.split_once(" = ").ok_or("a query lacks its element"));
    let queries = queries.collect::<std::result::Result<Vec<_>, _>>()?;
    for (_, meant) in &queries {
        // One that is there already is refused, and one that is then missing would be no miss.
        ifd.run(&["element", "propose", meant])?;
        if !ifd.search(meant, 0)?.iter().any(|name| name == meant) {
            return Err(format!("{meant} could not be proposed").into());
        }
    }
    let (mut first, mut in_five, mut misses) = (0, 0, Vec::new());
    for (typed, meant) in &queries {
        let rank = ifd.search(typed, 5)?.iter().position(|name| name == meant);
        first += usize::from(rank == Some(0));
        in_five += usize::from(rank.is_some());
        misses.extend((rank != Some(0)).then(|| format!("`{typed}`")));
    }
    let rate = |count| format!("{count} of {}", queries.len());
    let detail =
        if misses.is_empty() { String::new() } else { "not for ".to_owned() + &misses.join(", ") };
    table::fact("Searches with the meant element first", &rate(first), &detail);
    table::fact("and in the first five", &rate(in_five), "");
    Ok(())
}
