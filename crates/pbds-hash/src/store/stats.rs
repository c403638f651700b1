//! A table's measure of itself.

use core::fmt::{self, Display, Formatter};

/// How well a table's policies suit its keys, from [`stats`](crate::hash::Map::stats).
///
/// A probe's length is the number of steps that it takes to find a key that is present, from 1. A step is a
/// node of a chain, a slot, or a whole group for the [`Group`](crate::hash::Group) probe.
///
/// ```
/// let stats = pbds_hash::GpHashSet::from([1, 2, 3]).stats();
/// assert_eq!((stats.len, stats.slots, stats.longest_probe), (3, 4, 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The number of entries.
    pub len: usize,
    /// The number of slots.
    pub slots: usize,
    /// Entries over slots, or 0 if there is no slot.
    pub load: f64,
    /// The mean length of a probe, or 0 if there is no entry.
    pub mean_probe: f64,
    /// The length of the longest probe or chain.
    pub longest_probe: usize,
    /// The number of free slots at which a search still has to go on. A chaining table has none.
    pub tombstones: usize,
}

impl Stats {
    /// `measure` reports the length of each entry's probe, and returns the number of tombstones.
    pub(super) fn gather(
        len: usize,
        slots: usize,
        measure: impl FnOnce(&mut dyn FnMut(usize)) -> usize,
    ) -> Self {
        let (mut total, mut longest_probe) = (0u64, 0);
        let tombstones =
            measure(&mut |steps| (total, longest_probe) = (total + steps as u64, steps.max(longest_probe)));
        let (load, mean_probe) = (len as f64 / slots.max(1) as f64, total as f64 / len.max(1) as f64);
        Self { len, slots, load, mean_probe, longest_probe, tombstones }
    }
}

impl Display for Stats {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { len, slots, load, mean_probe, longest_probe, tombstones } = self;
        write!(
            f,
            "{len} entries in {slots} slots (load {load:.2}); mean probe {mean_probe:.2}, \
             longest {longest_probe}; {tombstones} tombstones"
        )
    }
}
