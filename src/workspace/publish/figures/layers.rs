//! Placing a directed graph in columns, so that links run left to right and seldom cross.

const SWEEPS: usize = 8;

pub struct Layers {
    /// Each column's places from the top. A place beyond the nodes is where a link passes through.
    pub columns: Vec<Vec<usize>>,
    /// The places that each link visits, from its start to its end.
    pub routes: Vec<Vec<usize>>,
}

/// No link may lead from a node to itself.
pub fn arrange(nodes: usize, links: &[(usize, usize)]) -> Layers {
    let mut ranks = ranks(nodes, links);
    let mut routes = Vec::new();
    for &(from, to) in links {
        let mut route = vec![from];
        let mut rank = ranks[from];
        while rank.abs_diff(ranks[to]) > 1 {
            rank = if rank < ranks[to] { rank + 1 } else { rank - 1 };
            route.push(ranks.len());
            ranks.push(rank);
        }
        route.push(to);
        routes.push(route);
    }
    let mut columns = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
    ranks.iter().enumerate().for_each(|(place, rank)| columns[*rank].push(place));
    let mut neighbours = vec![Vec::new(); ranks.len()];
    for step in routes.iter().flat_map(|route| route.windows(2)) {
        neighbours[step[0]].push(step[1]);
        neighbours[step[1]].push(step[0]);
    }
    let mut heights = vec![0.0; ranks.len()];
    columns.iter().for_each(|column| spread(column, &mut heights));
    for _ in 0..SWEEPS {
        for column in &mut columns {
            let pull = |place: &usize| {
                let sum: f64 = neighbours[*place].iter().map(|other| heights[*other]).sum();
                sum / neighbours[*place].len().max(1) as f64
            };
            column.sort_by(|a, b| pull(a).total_cmp(&pull(b)));
            spread(column, &mut heights);
        }
    }
    Layers { columns, routes }
}

fn spread(column: &[usize], heights: &mut [f64]) {
    for (nth, place) in column.iter().enumerate() {
        heights[*place] = nth as f64 - column.len() as f64 / 2.0;
    }
}

/// Linked nodes never share a rank. A link that closes a circle runs backwards.
fn ranks(nodes: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut waiting: Vec<usize> = (0..nodes).collect();
    while !waiting.is_empty() {
        let incoming = |node: usize| {
            links.iter().filter(|(from, to)| *to == node && waiting.contains(from)).count()
        };
        let next = (0..waiting.len()).min_by_key(|at| incoming(waiting[*at])).unwrap_or(0);
        order.push(waiting.remove(next));
    }
    let linked = |a: usize, b: usize| links.contains(&(a, b)) || links.contains(&(b, a));
    let mut ranks = vec![0; nodes];
    for (nth, &node) in order.iter().enumerate() {
        let before = order[..nth].iter().filter(|other| linked(node, **other));
        ranks[node] = before.map(|other| ranks[*other] + 1).max().unwrap_or(0);
    }
    // Each moves as near as it can to what it leads to, which shortens the links.
    for (nth, &node) in order.iter().enumerate().rev() {
        let after = order[nth + 1..].iter().filter(|other| linked(node, **other));
        ranks[node] = after.map(|other| ranks[*other] - 1).min().unwrap_or(ranks[node]);
    }
    ranks
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_step_of_a_link_goes_to_the_next_column(
            mut links in prop::collection::vec((0..8usize, 0..8usize), 0..24)
        ) {
            links.retain(|(from, to)| from != to);
            let layers = super::arrange(8, &links);
            let column = |place| layers.columns.iter().position(|it| it.contains(&place)).unwrap();
            for (route, link) in layers.routes.iter().zip(links) {
                prop_assert_eq!((route[0], route[route.len() - 1]), link);
                prop_assert!(route.windows(2).all(|it| column(it[0]).abs_diff(column(it[1])) == 1));
            }
        }
    }
}
