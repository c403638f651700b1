//! Merging two sorted sequences in linear time, so that no comparison or `Drop` can panic halfway.

use core::cmp::Ordering;
use core::mem::needs_drop;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

use crate::engine::Drain;
use crate::engine::select::{BranchTag, EngineOf, KeyOrder};

/// A merge whose comparisons have all been made, while every entry was still in its place.
pub(super) struct Merge<'a, A: Allocator> {
    /// For each key of the result, how the next of ours compares with the next of theirs.
    steps: Vec<Ordering, &'a A>,
    /// How many of the steps are `Equal`.
    shared: usize,
}

impl<'a, A: Allocator> Merge<'a, A> {
    /// Compares a block of keys with a block at a time, in a loop that need not branch on the answers.
    pub(super) fn plan<'k, K: 'k, Tag: BranchTag>(
        order: &impl KeyOrder<K, Tag>,
        (our_len, mut ours): (usize, impl Iterator<Item = &'k [K]>),
        (their_len, mut theirs): (usize, impl Iterator<Item = &'k [K]>),
        alloc: &'a A,
    ) -> Self {
        let mut steps = Vec::with_capacity_in(our_len + their_len, alloc);
        let (mut our, mut their, mut shared) = (ours.next(), theirs.next(), 0);
        while let (Some(a), Some(b)) = (our, their) {
            let (mut i, mut j) = (0, 0);
            while i < a.len() && j < b.len() {
                let step = order.order(&a[i], &b[j]);
                i += usize::from(step.is_le());
                j += usize::from(step.is_ge());
                shared += usize::from(step.is_eq());
                steps.push(step);
            }
            our = if i < a.len() { Some(&a[i..]) } else { ours.next() };
            their = if j < b.len() { Some(&b[j..]) } else { theirs.next() };
        }
        // One side at most has keys left, and they are all that the steps do not cover.
        steps.resize(
            our_len + their_len - shared,
            if our.is_some() { Ordering::Less } else { Ordering::Greater },
        );
        Self { steps, shared }
    }

    pub(super) fn steps(&self) -> &[Ordering] {
        &self.steps
    }

    /// Rebuilds `engine` from its own entries and `theirs`. Where a key is in both, ours stays, and the entry
    /// that is left over is returned. If `REPLACES`, the two trade values first, and what is left over is
    /// returned only if it must be dropped.
    ///
    /// # Safety
    /// The plan was made with the allocator of `engine`.
    pub(super) unsafe fn rebuild<const REPLACES: bool, K, V, Tag: BranchTag, M>(
        &self,
        engine: &mut EngineOf<Tag, K, V, M>,
        order: &impl KeyOrder<K, Tag>,
        mut theirs: impl Iterator<Item = (K, V)>,
    ) -> Vec<(K, V), &'a A> {
        let (alloc, keeps) = (*self.steps.allocator(), !REPLACES || needs_drop::<(K, V)>());
        let mut left_over = Vec::with_capacity_in(if keeps { self.shared } else { 0 }, alloc);
        // SAFETY: `alloc` is the plan's allocator, and so the engine's.
        let mut ours = unsafe { Drain::new(engine, alloc) };
        let merged = self.steps.iter().map(|step| {
            let entry = match step {
                Ordering::Less => ours.next(),
                Ordering::Greater => theirs.next(),
                Ordering::Equal => ours.next().zip(theirs.next()).map(|(our, their)| {
                    let (stays, goes) = if REPLACES { (their.1, our.1) } else { (our.1, their.1) };
                    if keeps {
                        left_over.push((their.0, goes));
                    }
                    (our.0, stays)
                }),
            };
            entry.expect("the plan has a step for each entry")
        });
        order.build(engine, merged, alloc);
        left_over
    }
}
