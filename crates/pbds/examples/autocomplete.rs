//! The ten most frequent completions of a prefix, through a node update and without visiting the rest.

use std::cell::Cell;
use std::cmp::Reverse;
use std::rc::Rc;

use pbds::TrieMap;
use pbds::trie::NodeUpdate;

const SHOWN: usize = 10;

/// Sorts the most frequent first, and those that tie by their spelling.
type Suggestion = (Reverse<u32>, Rc<str>);

/// Keeps the best suggestions of each subtree. It counts its calls, to show how few a query makes.
#[derive(Default)]
struct Best {
    calls: Cell<usize>,
}

impl NodeUpdate<Rc<str>, u32> for Best {
    type Metadata = Vec<Suggestion>;

    fn identity(&self) -> Vec<Suggestion> {
        Vec::new()
    }

    fn of(&self, query: &Rc<str>, uses: &u32) -> Vec<Suggestion> {
        self.calls.update(|calls| calls + 1);
        vec![(Reverse(*uses), query.clone())]
    }

    fn combine(&self, left: &Vec<Suggestion>, right: &Vec<Suggestion>) -> Vec<Suggestion> {
        self.calls.update(|calls| calls + 1);
        let mut best = [&left[..], right].concat();
        best.sort();
        best.truncate(SHOWN);
        best
    }
}

fn main() {
    let mut queries = TrieMap::with_update(Best::default());
    let topics = ["rust", "route", "recipe", "weather"];
    queries.extend(
        (0..20_000u32).map(|n| (Rc::from(format!("{} {n}", topics[n as usize % 4])), n * 7919 % 10_007)),
    );

    // A change of a count repairs the suggestions above it.
    queries.update("route 401", |uses| *uses += 20_000);

    for typed in ["r", "route 4", "weather 1999", "x"] {
        queries.node_update().calls.set(0);
        let best = queries.fold_prefix(typed);
        let calls = queries.node_update().calls.get();
        println!("{typed:?}: the best of {} completions, in {calls} calls", queries.count_prefix(typed));
        for (Reverse(uses), query) in &best {
            println!("  {uses:6} {query}");
        }

        let mut by_visiting: Vec<Suggestion> =
            queries.prefix_range(typed).map(|(query, uses)| (Reverse(*uses), query.clone())).collect();
        by_visiting.sort();
        by_visiting.truncate(SHOWN);
        assert_eq!(best, by_visiting);
        assert!(calls <= 32);
    }
    assert_eq!(&*queries.fold_prefix("r")[0].1, "route 401");
}
