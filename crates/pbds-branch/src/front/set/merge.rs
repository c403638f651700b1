//! Walks two sets side by side, and leaps over each long run of keys that only one of them has.

use core::cmp::Ordering;
use core::ops::Bound;

use pbds_core::allocator::Allocator;

use super::{Iter, Set};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::NodeUpdate;

/// After this many keys in a row from one set, looking for the end of the run costs less than walking there.
const PATIENCE: u8 = 16;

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
}

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Clone for Side<'_, K, Tag, C, U, A> {
    fn clone(&self) -> Self {
        Self { rest: self.rest.clone(), ..*self }
    }
}

/// A run of this many keys pays for a search from the root: in a set of `len`, its logarithm is a third of
/// the search's comparisons.
fn long_run(len: usize) -> usize {
    1 << ((len | 1).ilog2() / 3).max(4)
}

impl<'a, K, Tag: BranchTag, C: KeyOrder<K, Tag>, U: NodeUpdate<K, ()>, A: Allocator>
    Side<'a, K, Tag, C, U, A>
{
    #[inline]
    fn new(set: &'a Set<K, Tag, C, U, A>, other_len: usize) -> Self {
        let patience = if set.len() / long_run(set.len()) > other_len { 0 } else { PATIENCE };
        let mut rest = set.iter();
        Self { set, head: rest.next(), rest, known: 0, patience, steps: patience }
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
            None if wanted => self.known = self.rest.len() - self.leap(limit).len(),
            None => self.rest = self.leap(limit),
        }
        self.pop();
    }

    /// The rest, from its first key that is not less than `limit`. O(log d) comparisons for d keys passed.
    #[inline(never)]
    fn leap(&self, limit: &K) -> Iter<'a, K, Tag, U::Metadata> {
        let mut rest = self.rest.clone();
        let mut try_stride = |stride: usize| {
            let mut ahead = rest.clone();
            let fits = ahead.nth(stride - 1).is_some_and(|key| self.set.map.order.order(key, limit).is_lt());
            fits.then(|| rest = ahead).is_some()
        };
        let mut stride = usize::from(self.patience);
        while (1..long_run(self.set.len())).contains(&stride) {
            if !try_stride(stride) {
                (0..stride.ilog2()).rev().for_each(|level| _ = try_stride(1 << level));
                return rest;
            }
            stride *= 2;
        }
        let found = self.set.range::<K, _>((Bound::Included(limit), Bound::Unbounded));
        // An order that lies must not lead back.
        if found.len() <= rest.len() { found } else { rest }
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
