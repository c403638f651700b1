//! Mutable access to the top.
#![allow(unsafe_code)]

use core::mem::ManuallyDrop;

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::queue::{EngineOf, Queue};
use crate::engine::contract::Engine;
use crate::engine::select::QueueTag;

/// The top of a heap that is ordered but for the top. The heap counts as disordered from the first mutable
/// access until this is dropped.
pub struct TopMut<'a, T, Tag: QueueTag, C: Compare<T>, A: Allocator> {
    heap: &'a mut Queue<T, Tag, C, A>,
}

impl<'a, T, Tag: QueueTag, C: Compare<T>, A: Allocator> TopMut<'a, T, Tag, C, A> {
    #[inline]
    pub fn of(heap: &'a mut Queue<T, Tag, C, A>) -> Option<Self> {
        heap.repair();
        (heap.len() > 0).then(|| Self { heap })
    }

    #[inline]
    pub fn get(&self) -> &T {
        let engine = self.heap.engine();
        // SAFETY: the place was just found, and the heap is borrowed.
        unsafe { engine.item(engine.top().expect("the heap is not empty")).as_ref() }
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.heap.note_disorder();
        let engine: &mut EngineOf<T, Tag, A> = &mut self.heap.engine;
        // SAFETY: the place was just found, and the heap is borrowed mutably.
        unsafe { engine.item(engine.top().expect("the heap is not empty")).as_mut() }
    }

    #[inline]
    pub fn pop(self) -> T {
        let mut this = ManuallyDrop::new(self);
        this.heap.disorder = None;
        this.heap.pop().expect("the heap is not empty")
    }
}

impl<T, Tag: QueueTag, C: Compare<T>, A: Allocator> Drop for TopMut<'_, T, Tag, C, A> {
    #[inline]
    fn drop(&mut self) {
        if self.heap.disorder.take().is_some() {
            self.heap.watch(|engine, cmp| engine.settle_top(cmp));
        }
    }
}
