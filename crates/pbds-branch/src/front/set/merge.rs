//! Walks two sets side by side, and leaps over each long run of keys that only one of them has.

use core::cmp::Ordering;
use core::ops::Bound;

use pbds_core::allocator::Allocator;

use super::{Iter, Set};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::NodeUpdate;

/// After this many keys in a row from one set, looking for the end of the run costs less than walking there.
const PATIENCE: u8 = 16;

/// A set this many times the size of the other leaps over every run.
const LOPSIDED: usize = 12;

/// A leap first looks at this many blocks of keys that lie side by side, and at this many keys of each.
const NEAR: (usize, usize) = (4, 64);

/// Which keys an operation yields: those of the left set alone, of both, or of the right alone.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub left: bool,
    pub both: bool,
    pub right: bool,
}

/// What is left of one set.
struct Side<'a, K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> {
    set: &'a Set<K, Tag, C, U, A>,
    head: Option<&'a K>,
    rest: Iter<'a, K, Tag, U::Metadata>,
    /// How many keys, from the head on, are known to come before the other side's head.
    known: usize,
    /// How many keys in a row it gives up by single steps, before it leaps.
    patience: u8,
    /// How many of those steps the present run has left.
    steps: u8,
    /// Whether its runs are so long, on average, that a leap goes straight to the root.
    is_far: bool,
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Clone for Side<'_, K, Tag, C, U, A> {
    fn clone(&self) -> Self {
        Self { rest: self.rest.clone(), ..*self }
    }
}

/// A run of this many keys pays for a search from the root: in a set of `len`, its logarithm is a third of
/// the search's comparisons.
fn long_run(len: usize) -> usize {
    1 << ((len | 1).ilog2() / 3).max(6)
}

impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator>
    Side<'a, K, Tag, C, U, A>
{
    #[inline]
    fn new(set: &'a Set<K, Tag, C, U, A>, other_len: usize) -> Self {
        let patience = if set.len() / LOPSIDED > other_len { 0 } else { PATIENCE };
        let is_far = patience == 0 && set.len() / long_run(set.len()) > other_len;
        let mut rest = set.iter();
        Self { set, head: rest.next(), rest, known: 0, patience, steps: patience, is_far }
    }

    fn len(&self) -> usize {
        usize::from(self.head.is_some()) + self.rest.len()
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<&'a K> {
        core::mem::replace(&mut self.head, self.rest.next())
    }

    /// The head, if it is known to come next.
    #[inline(always)]
    fn pop_known(&mut self) -> Option<&'a K> {
        self.known = self.known.checked_sub(1)?;
        self.pop()
    }

    /// Gives up the head, which is less than `limit`. In a long run it also settles the keys after it: it
    /// notes how many are less too if they are `wanted`, and else drops them.
    #[inline(always)]
    fn pass(&mut self, limit: &K, wanted: bool) {
        match self.steps.checked_sub(1) {
            Some(steps) => self.steps = steps,
            None if wanted => {
                let mut beyond = self.rest.clone();
                Self::leap(self.set, self.is_far, &mut beyond, limit);
                self.known = self.rest.len() - beyond.len();
            }
            None => Self::leap(self.set, self.is_far, &mut self.rest, limit),
        }
        self.pop();
    }

    /// Moves `rest` on to its first key that is not less than `limit`. O(log d) comparisons for d keys
    /// passed.
    #[inline(never)]
    fn leap(
        set: &'a Set<K, Tag, C, U, A>,
        is_far: bool,
        rest: &mut Iter<'a, K, Tag, U::Metadata>,
        limit: &K,
    ) {
        let is_less = |key: &K| set.map.order.order(key, limit).is_lt();
        if !is_far {
            let before = rest.len();
            for _ in 0..NEAR.0 {
                let block = rest.inner.run();
                let Some((last, others)) = block[..block.len().min(NEAR.1)].split_last() else { return };
                if !is_less(last) {
                    if let Some(passed) = others.partition_point(is_less).checked_sub(1) {
                        rest.nth(passed);
                    }
                    return;
                }
                rest.nth(others.len());
            }
            let mut stride = (before - rest.len()).next_power_of_two();
            let mut try_stride = |stride: usize| {
                let mut ahead = rest.clone();
                ahead.nth(stride - 1).is_some_and(is_less).then(|| *rest = ahead).is_some()
            };
            while stride < long_run(set.len()) {
                if !try_stride(stride) {
                    return (0..stride.ilog2()).rev().for_each(|level| _ = try_stride(1 << level));
                }
                stride *= 2;
            }
        }
        let found = set.range::<K, _>((Bound::Included(limit), Bound::Unbounded));
        // An order that lies must not lead back.
        if found.len() <= rest.len() {
            *rest = found;
        }
    }
}

pub(super) struct Merge<'a, K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> {
    left: Side<'a, K, Tag, C, U, A>,
    right: Side<'a, K, Tag, C, U, A>,
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Clone for Merge<'_, K, Tag, C, U, A> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), right: self.right.clone() }
    }
}

impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator>
    Merge<'a, K, Tag, C, U, A>
{
    #[inline]
    pub fn new(left: &'a Set<K, Tag, C, U, A>, right: &'a Set<K, Tag, C, U, A>) -> Self {
        Self { left: Side::new(left, right.len()), right: Side::new(right, left.len()) }
    }

    #[inline(always)]
    pub fn next(&mut self, wanted: Wanted) -> Option<&'a K> {
        let Self { left, right } = self;
        if wanted.left && left.known > 0 {
            return left.pop_known();
        }
        if wanted.right && right.known > 0 {
            return right.pop_known();
        }
        loop {
            let (a, b) = match (left.head, right.head) {
                (Some(a), Some(b)) => (a, b),
                (Some(_), None) if wanted.left => return left.pop(),
                (None, Some(_)) if wanted.right => return right.pop(),
                _ => return None,
            };
            let (key, yields) = match left.set.map.order.order(a, b) {
                Ordering::Less => {
                    left.pass(b, wanted.left);
                    right.steps = right.patience;
                    (a, wanted.left)
                }
                Ordering::Greater => {
                    right.pass(a, wanted.right);
                    left.steps = left.patience;
                    (b, wanted.right)
                }
                Ordering::Equal => {
                    (left.steps, right.steps) = (left.patience, right.patience);
                    left.pop();
                    right.pop();
                    (a, wanted.both)
                }
            };
            if yields {
                return Some(key);
            }
        }
    }

    pub fn size_hint(&self, wanted: Wanted) -> (usize, Option<usize>) {
        // The count changes evenly with the number of shared keys, so the extremes are at its ends.
        let (left, right) = (self.left.len(), self.right.len());
        let count = |shared: usize| {
            let part = |wanted: bool, count: usize| u128::from(wanted) * count as u128;
            part(wanted.left, left - shared) + part(wanted.both, shared) + part(wanted.right, right - shared)
        };
        let (apart, nested) = (count(0), count(left.min(right)));
        (apart.min(nested).try_into().unwrap_or(usize::MAX), apart.max(nested).try_into().ok())
    }
}
