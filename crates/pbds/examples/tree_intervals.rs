//! A node update of one's own, and a query over the node view: an interval tree, on every engine.
//!
//! `IntervalMap` is the ready-made form of this.

use std::ops::Range;

use pbds::Natural;
use pbds::tags::{BTreeTag, OvTreeTag, RbTreeTag, SplayTreeTag};
use pbds::tree::{NodeUpdate, Part, Set, TreeTag};

/// A start and an end, half-open.
type Interval = (u32, u32);

/// Keeps the latest end in each subtree.
#[derive(Clone, Default)]
struct LatestEnd;

impl NodeUpdate<Interval, ()> for LatestEnd {
    type Metadata = u32;

    fn identity(&self) -> u32 {
        0
    }

    fn of(&self, &(_, end): &Interval, (): &()) -> u32 {
        end
    }

    fn combine(&self, left: &u32, right: &u32) -> u32 {
        *left.max(right)
    }
}

type Intervals<Tag> = Set<Interval, Tag, Natural, LatestEnd>;

/// The intervals that overlap `query`, in order, and how many parts of nodes it took to find them.
fn overlapping<Tag: TreeTag>(intervals: &Intervals<Tag>, query: Range<u32>) -> (Vec<Interval>, usize) {
    let (mut found, mut visited) = (Vec::new(), 0);
    let mut path = Vec::from_iter(intervals.root().map(|root| root.parts()));
    while let Some(parts) = path.last_mut() {
        visited += 1;
        match parts.next() {
            // Parts come in key order, so all that is left starts too late as well.
            Some(Part::Entry(&(start, _), _)) if start >= query.end => break,
            Some(Part::Entry(&(start, end), _)) if end > query.start => found.push((start, end)),
            Some(Part::Child(child)) if *child.metadata() > query.start => path.push(child.parts()),
            // An entry, or a whole subtree, that ends too early.
            Some(_) => {}
            None => _ = path.pop(),
        }
    }
    (found, visited)
}

fn show<Tag: TreeTag>(name: &str) {
    let mut bookings: Intervals<Tag> = (0..10_000).map(|slot| (slot * 10, slot * 10 + 5)).collect();
    bookings.insert((42, 70_003));

    let (found, visited) = overlapping(&bookings, 70_000..70_012);
    println!("{name}: {found:?}, after {visited} steps among {} intervals", bookings.len());
    assert_eq!(found, [(42, 70_003), (70_000, 70_005), (70_010, 70_015)]);
    assert!(visited < bookings.len() / 10);

    // The metadata follows every change.
    assert_eq!(bookings.fold_range(..(100, 0)), 70_003);
    bookings.remove(&(42, 70_003));
    assert_eq!(bookings.fold_range(..(100, 0)), 95);
    assert_eq!(overlapping(&bookings, 69_995..70_000).0, []);
}

fn main() {
    show::<BTreeTag>("B-tree");
    show::<RbTreeTag>("red-black tree");
    show::<SplayTreeTag>("splay tree");
    show::<OvTreeTag>("ordered vector");
}
