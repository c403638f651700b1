//! Finding the place of a new element: in the run, or in a bucket.
#![allow(unsafe_code)]

use pbds_core::Compare;
use pbds_core::allocator::Allocator;

use super::Quick;
use super::split::SMALL;
use crate::engine::handles::NO_TICKET;
use crate::engine::sift::{Hole, Tree};
use crate::engine::track::Untracked;

/// A push goes at most this deep into the run. One that belongs deeper turns the run's end into buckets.
const DEEPEST: usize = 2 * SMALL;

impl<T, A: Allocator> Quick<T, A> {
    /// Takes `item` in hand.
    ///
    /// # Safety
    /// `at` is the one empty entry in `head..tail`, and the hole is shown only positions in that range.
    #[inline(always)]
    unsafe fn hole(&self, at: usize, item: T) -> Hole<T, Untracked, 2> {
        // SAFETY: the hole stays among the entries that hold elements.
        unsafe { Tree::new(self.items.start(), self.tail, Untracked).fill(at, item, NO_TICKET) }
    }

    /// Whether `item` belongs in the run, within `DEEPEST` of its start. If it belongs deeper, it returns `None`.
    #[inline(always)]
    pub(super) fn goes_near(&self, item: &T, cmp: &impl Compare<T>) -> Option<bool> {
        // SAFETY: the run holds elements.
        let run = unsafe { self.as_slice().get_unchecked(..self.sorted - self.head) };
        if size_of::<T>() == 0 || !run.last().is_some_and(|last| cmp.less(last, item)) {
            return Some(false);
        }
        run.get(DEEPEST).is_none_or(|deepest| cmp.less(deepest, item)).then_some(true)
    }

    /// Shortens a run of more than `DEEPEST`. The rest becomes buckets that double in size, at no comparison.
    #[cold]
    pub(super) fn cut_run(&mut self) {
        let mut depth = self.sorted - 1 - self.head;
        while depth >= SMALL {
            self.pivots.push(self.head + depth, self.head, self.tail);
            depth /= 2;
        }
        self.sorted = self.head + SMALL;
    }

    /// Adds `item` where `goes_near` has said.
    #[inline(always)]
    pub(super) fn enter(&mut self, item: T, near: Option<bool>, cmp: &impl Compare<T>) {
        match near {
            Some(true) => return self.enter_run(item, cmp),
            Some(false) => {}
            None => self.cut_run(),
        }
        if self.tail == self.items.capacity() {
            self.make_room(false);
        }
        let at = self.tail;
        self.tail = at + 1;
        self.sorted += usize::from(at == self.head);
        // SAFETY: the new entry is the empty one. The hole is always behind the next pivot, so the entry
        // after that is in `head..tail`; and the pivots still fall strictly, since the hole is left between.
        unsafe {
            let mut hole = self.hole(at, item);
            for pivot in self.pivots.as_mut_slice() {
                if !hole.beats(*pivot, cmp) {
                    break;
                }
                hole.pull::<false>(*pivot + 1);
                hole.pull::<false>(*pivot);
                *pivot += 1;
            }
        }
    }

    #[inline]
    fn enter_run(&mut self, item: T, cmp: &impl Compare<T>) {
        if self.head == 0 {
            self.make_room(true);
        }
        self.head -= 1;
        // SAFETY: the new entry is the empty one, and the hole stays in front of the run's end.
        unsafe {
            let mut hole = self.hole(self.head, item);
            for next in (self.head + 1..self.sorted).take(DEEPEST) {
                if hole.beats(next, cmp) {
                    break;
                }
                hole.pull::<false>(next);
            }
        }
    }
}
