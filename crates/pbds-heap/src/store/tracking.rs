//! The operations of a heap that give or take a handle.
#![allow(unsafe_code)]

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::queue::{EngineOf, Queue};
use crate::engine::contract::{Change, Engine, Tracking};
use crate::engine::handles::Handle;
use crate::engine::memory::Shortage;
use crate::engine::select::HeapTag;

impl<T, Tag: HeapTag, C, A: Allocator> Queue<T, Tag, C, A> {
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<&T> {
        // SAFETY: the place was just found, and the heap is borrowed.
        Some(unsafe { self.engine.item(self.engine.find(handle)?).as_ref() })
    }

    pub fn reserve_tracked(&mut self) -> Result<(), Shortage> {
        self.engine.reserve_tracked()
    }
}

impl<T, Tag: HeapTag, C: Compare<T>, A: Allocator> Queue<T, Tag, C, A> {
    #[inline]
    pub fn push_tracked(&mut self, item: T) -> Handle {
        self.assert_room(1);
        self.repair();
        self.watch(|engine, cmp| engine.push_tracked(item, cmp))
    }

    /// The place of an element in an engine that is then ordered. A stale handle changes nothing.
    #[inline(always)]
    fn locate(&mut self, handle: Handle) -> Option<<EngineOf<T, Tag, A> as Engine<T, A>>::Place> {
        if self.disorder.is_some() {
            self.repair_for(handle);
        }
        self.engine.find(handle)
    }

    #[cold]
    #[inline(never)]
    fn repair_for(&mut self, handle: Handle) {
        if self.engine.find(handle).is_some() {
            self.repair();
        }
    }

    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        let place = self.locate(handle)?;
        // SAFETY: the place was just found.
        Some(self.watch(|engine, cmp| unsafe { engine.remove(place, cmp) }))
    }

    /// Returns the old element, or `item` as the error if the handle is stale.
    #[inline]
    pub fn modify(&mut self, handle: Handle, item: T) -> Result<T, T> {
        let Some(place) = self.locate(handle) else { return Err(item) };
        // SAFETY: the place was just found, and stays current until the engine settles it.
        unsafe {
            let held = self.engine.item(place);
            let rises = self.cmp.less(held.as_ref(), &item);
            let sinks = !rises && self.cmp.less(&item, held.as_ref());
            Ok(self.watch(|engine, cmp| {
                let old = held.replace(item);
                if rises {
                    engine.settle(place, Change::Greater, cmp);
                } else if sinks {
                    engine.settle(place, Change::Less, cmp);
                }
                old
            }))
        }
    }

    #[inline]
    pub fn update<R>(&mut self, handle: Handle, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        let place = self.locate(handle)?;
        // SAFETY: the place was just found, and the heap is borrowed mutably.
        Some(self.watch(|engine, cmp| unsafe {
            let outcome = change(engine.item(place).as_mut());
            engine.settle(place, Change::Unknown, cmp);
            outcome
        }))
    }
}
