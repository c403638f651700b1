//! Reading a heap from the top down, without changing it.
#![allow(unsafe_code)]

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::queue::{EngineOf, Queue};
use crate::engine::contract::Engine;
use crate::engine::dary::Dary;
use crate::engine::select::QueueTag;

type Place<T, Tag, A> = <EngineOf<T, Tag, A> as Engine<T, A>>::Place;

/// A best-first search: the next element is the greatest of those just below the ones that were given.
pub struct Descent<'a, T, Tag: QueueTag, C, A: Allocator> {
    heap: &'a Queue<T, Tag, C, A>,
    frontier: Dary<Place<T, Tag, A>, &'a A, 4>,
    /// The element given last, whose lessers are looked at only when another is asked for.
    given: Option<Place<T, Tag, A>>,
    len: usize,
}

// SAFETY: it has only places in a heap that it shares, and memory from that heap's shared allocator.
unsafe impl<T: Sync, Tag: QueueTag, C: Sync, A: Allocator + Sync> Send for Descent<'_, T, Tag, C, A> {}
// SAFETY: `&self` reads only the length.
unsafe impl<T: Sync, Tag: QueueTag, C: Sync, A: Allocator + Sync> Sync for Descent<'_, T, Tag, C, A> {}

impl<'a, T, Tag: QueueTag, C, A: Allocator> Descent<'a, T, Tag, C, A> {
    pub fn of(heap: &'a Queue<T, Tag, C, A>) -> Self {
        Self { heap, frontier: Dary::new(heap.engine().alloc()), given: None, len: heap.len() }
    }
}

impl<'a, T, Tag: QueueTag, C: Compare<T>, A: Allocator> Iterator for Descent<'a, T, Tag, C, A> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (engine, cmp, frontier) = (self.heap.engine(), self.heap.cmp(), &mut self.frontier);
        // SAFETY: every place comes from the engine, which is borrowed for `'a`.
        let item = |place: &Place<T, Tag, A>| unsafe { engine.item(*place).as_ref() };
        let order = |a: &_, b: &_| cmp.compare(item(a), item(b));
        // A panic in a comparison ends the iteration.
        let len = core::mem::take(&mut self.len).checked_sub(1)?;
        match (self.given, self.heap.disorder) {
            (None, None) => frontier.push(engine.top()?, &order),
            (None, Some(_)) => engine.places(|place| frontier.push(place, &order)),
            // SAFETY: the place came from the engine, which is borrowed.
            (Some(given), None) => unsafe { engine.below(given, |place| frontier.push(place, &order)) },
            (Some(_), Some(_)) => {}
        }
        let place = frontier.pop(&order)?;
        (self.given, self.len) = (Some(place), len);
        Some(item(&place))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}
