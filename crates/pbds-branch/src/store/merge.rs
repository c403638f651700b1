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
    pub(super) fn plan<'k, K: 'k, Tag: BranchTag>(
        order: &impl KeyOrder<K, Tag>,
        mut ours: impl Iterator<Item = &'k K>,
        mut theirs: impl Iterator<Item = &'k K>,
        alloc: &'a A,
    ) -> Self {
        let mut steps = Vec::with_capacity_in(ours.size_hint().0 + theirs.size_hint().0, alloc);
        let (mut our, mut their, mut shared) = (ours.next(), theirs.next(), 0);
        while let (Some(a), Some(b)) = (our, their) {
            let step = order.order(a, b);
            if step.is_le() {
                our = ours.next();
            }
            if step.is_ge() {
                their = theirs.next();
            }
            shared += usize::from(step.is_eq());
            steps.push(step);
        }
        steps.resize(steps.len() + usize::from(our.is_some()) + ours.count(), Ordering::Less);
        steps.resize(steps.len() + usize::from(their.is_some()) + theirs.count(), Ordering::Greater);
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
        // SAFETY: `Drain` has left the engine `EMPTY`.
        unsafe { order.build(engine, merged, alloc) };
        left_over
    }
}
