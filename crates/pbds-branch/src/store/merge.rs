//! Rebuilding an engine from two sorted sequences, so that no comparison or `Drop` can panic halfway.

use core::cmp::Ordering;
use core::mem::needs_drop;

use allocator_api2::vec::Vec;
use pbds_core::allocator::Allocator;

use crate::engine::Drain;
use crate::engine::select::{BranchTag, EngineOf, KeyOrder};

/// A merge whose comparisons have all been made, while every entry was still in its place.
pub(super) struct Merge<'a, K, V, A: Allocator> {
    /// For each key of the result, how the next of ours compares with the next of theirs.
    steps: Vec<Ordering, &'a A>,
    /// Room for their key and our value wherever the keys are equal. These are dropped once the result stands.
    displaced: Vec<(K, V), &'a A>,
}

impl<'a, K, V, A: Allocator> Merge<'a, K, V, A> {
    pub(super) fn plan<'k, Tag: BranchTag>(
        order: &impl KeyOrder<K, Tag>,
        ours: impl Iterator<Item = &'k K>,
        theirs: impl Iterator<Item = &'k K>,
        alloc: &'a A,
    ) -> Self
    where
        K: 'k,
    {
        let mut steps = Vec::with_capacity_in(ours.size_hint().0 + theirs.size_hint().0, alloc);
        let (mut ours, mut theirs, mut shared) = (ours.peekable(), theirs.peekable(), 0);
        loop {
            let step = match (ours.peek(), theirs.peek()) {
                (Some(a), Some(b)) => order.order(a, b),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => break,
            };
            ours.next_if(|_| step.is_le());
            theirs.next_if(|_| step.is_ge());
            shared += usize::from(step.is_eq() && needs_drop::<(K, V)>());
            steps.push(step);
        }
        Self { steps, displaced: Vec::with_capacity_in(shared, alloc) }
    }

    /// Rebuilds `engine` from its own entries and `theirs`. Where a key is in both, ours stays, with their value.
    ///
    /// # Safety
    /// The plan was made with the allocator of `engine`.
    pub(super) unsafe fn run<Tag: BranchTag, M>(
        mut self,
        engine: &mut EngineOf<Tag, K, V, M>,
        order: &impl KeyOrder<K, Tag>,
        mut theirs: impl Iterator<Item = (K, V)>,
    ) {
        let alloc = *self.steps.allocator();
        // SAFETY: the caller's promise.
        let mut ours = unsafe { Drain::new(engine, alloc) };
        let merged = self.steps.iter().map(|step| {
            let entry = match step {
                Ordering::Less => ours.next(),
                Ordering::Greater => theirs.next(),
                Ordering::Equal => ours.next().zip(theirs.next()).map(|(old, new)| {
                    if needs_drop::<(K, V)>() {
                        self.displaced.push((new.0, old.1));
                    }
                    (old.0, new.1)
                }),
            };
            entry.expect("the plan has a step for each entry")
        });
        // SAFETY: `Drain` has left the engine `EMPTY`.
        unsafe { order.build(engine, merged, alloc) };
    }
}
