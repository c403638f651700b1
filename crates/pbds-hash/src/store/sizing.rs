//! How many slots a table has: what the trigger and the size policy decide between them.
#![allow(unsafe_code)]

use alloc::alloc::handle_alloc_error;

use pbds_core::ResizeError;
use pbds_core::allocator::Allocator;

use super::{Locator, Table, locator};
use crate::engine::{Engine, Home, Locate, NoMemory};
use crate::hash::{HashFn, LoadCheck, PoliciesFor, SizePolicy, TableTag, Trigger};

/// The least size, before rounding, that a table takes by itself.
const FIRST_SIZE: usize = 8;

/// Fails as std's collections do.
pub fn or_fail(outcome: Result<(), NoMemory>) {
    match outcome {
        Ok(()) => {}
        Err(NoMemory::Overflow) => panic!("capacity overflow: no size of hash table holds that many entries"),
        Err(NoMemory::Refused(layout)) => handle_alloc_error(layout),
    }
}

/// Sizes a table that has no entry, and so need not be able to hash one.
struct NoEntries;

impl<T> Locate<T> for NoEntries {
    fn keeps_mixed(&self) -> bool {
        false
    }

    fn home(&self, _: &T, _: Option<u64>, _: usize) -> Home {
        unreachable!("the table is empty")
    }
}

impl<K, V, Tag: TableTag, H, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    /// How many entries `slots` slots hold with no question of growth.
    fn room(&self, slots: usize) -> usize {
        let most = if slots == 0 { 0 } else { self.policies.parts().trigger.max_len(slots) };
        if Tag::Engine::OPEN { most.min(slots) } else { most }
    }

    pub(super) fn min_len(&self) -> usize {
        if self.slots() == 0 { 0 } else { self.policies.parts().trigger.min_len(self.slots()) }
    }

    pub fn capacity(&self) -> usize {
        self.room(self.slots()).max(self.engine.len())
    }

    fn round_up(&self, slots: usize) -> Result<usize, NoMemory> {
        let rounded = if slots == 0 { Some(0) } else { self.policies.parts().size_policy.round_up(slots) };
        rounded.map(|rounded| rounded.max(slots)).ok_or(NoMemory::Overflow)
    }

    /// The least size with room for `len` entries.
    fn slots_for(&self, len: usize) -> Result<usize, NoMemory> {
        if len == 0 {
            return Ok(0);
        }
        let (mut short, mut enough) = (0, len);
        while self.room(enough) < len {
            (short, enough) = (enough, enough.checked_mul(2).ok_or(NoMemory::Overflow)?);
        }
        while enough - short > 1 {
            let middle = short + (enough - short) / 2;
            if self.room(middle) < len { short = middle } else { enough = middle }
        }
        self.round_up(enough)
    }

    pub(super) fn refresh_limits(&mut self) {
        (self.grow_at, self.shrink_below) = (self.room(self.slots()), self.min_len());
    }

    /// Makes the next insertion or removal ask the trigger again.
    pub fn forget_limits(&mut self) {
        (self.grow_at, self.shrink_below) = (0, usize::MAX);
    }

    /// Gives a new table at least `slots` slots.
    pub fn start_with_slots(&mut self, slots: usize) -> Result<(), NoMemory> {
        let slots = self.round_up(slots)?;
        if slots > 0 {
            // SAFETY: the contract; `NoEntries` gives no home at all.
            unsafe { self.engine.resize::<(K, V), C>(&self.policies, slots, &NoEntries, &self.alloc)? };
            self.refresh_limits();
        }
        Ok(())
    }

    /// Gives a new table room for `capacity` entries.
    pub fn start_with_capacity(mut self, capacity: usize) -> Self {
        or_fail(self.slots_for(capacity).and_then(|slots| self.start_with_slots(slots)));
        self
    }
}

impl<K, V, Tag: TableTag, H: HashFn<K>, E, C: PoliciesFor<Tag>, A: Allocator> Table<K, V, Tag, H, E, C, A> {
    /// Changes to `slots` slots, which must be able to hold the entries.
    fn set_slots(&mut self, slots: usize) -> Result<(), NoMemory> {
        let len = self.engine.len();
        assert!(len == 0 || slots >= if Tag::Engine::OPEN { len } else { 1 });
        // A panic below must not leave the limits of another size.
        self.forget_limits();
        if slots == 0 {
            self.empty(false);
        } else if slots != self.slots() {
            // SAFETY: the contract, and the assertion.
            unsafe { self.engine.resize::<(K, V), C>(&self.policies, slots, &locator!(self), &self.alloc)? };
        }
        self.refresh_limits();
        Ok(())
    }

    /// The size for `len` entries, and at least the next size up, so that growth is amortised.
    fn grown(&self, len: usize) -> Result<usize, NoMemory> {
        match self.next_size() {
            Some(next) if self.room(next) >= len => Ok(next),
            _ => self.slots_for(len).map(|least| least.max(self.slots())),
        }
    }

    fn next_size(&self) -> Option<usize> {
        let slots = Some(self.slots()).filter(|&slots| slots > 0)?;
        self.policies.parts().size_policy.grow(slots).filter(|&next| next > slots)
    }

    /// Makes room for one more entry, if the size policy has a larger size. Afterwards there are slots.
    #[cold]
    pub(super) fn grow(&mut self) {
        let (len, now) = (self.engine.len(), self.slots());
        // A trigger may vouch for no size, and decide key by key. It must not blow up a sparse table.
        let stepped = |_| self.next_size().filter(|_| len >= now / 4).unwrap_or(now);
        let mut slots = self.grown(len + 1).unwrap_or_else(stepped);
        if now == 0 {
            slots = slots.max(self.round_up(FIRST_SIZE).or_else(|_| self.round_up(1)).unwrap_or(1));
        }
        or_fail(self.set_slots(slots));
    }

    /// Shrinks a table that is under its minimum load, if a smaller size leaves it some room to grow.
    #[cold]
    pub(super) fn shrink(&mut self) {
        self.refresh_limits();
        let len = self.engine.len();
        if len < self.shrink_below {
            let margin = len / 8 + 1;
            let smaller =
                self.slots_for(len + margin).and_then(|slots| Ok(slots.max(self.round_up(FIRST_SIZE)?)));
            // A table that cannot shrink now is still right, and tries again after some more removals.
            if !smaller.is_ok_and(|slots| slots < self.slots() && self.set_slots(slots).is_ok()) {
                self.shrink_below = len - len / 16;
            }
        }
    }

    pub fn try_reserve(&mut self, additional: usize) -> Result<(), NoMemory> {
        let len = self.engine.len().checked_add(additional).ok_or(NoMemory::Overflow)?;
        if len <= self.capacity() { Ok(()) } else { self.set_slots(self.grown(len)?) }
    }

    pub fn reserve(&mut self, additional: usize) {
        or_fail(self.try_reserve(additional));
    }

    /// Makes room for the keys that an iterator promises, where the trigger would grow for them anyway.
    pub fn expect(&mut self, promised: usize) {
        let (len, slots) = (self.engine.len(), self.slots());
        // Some of the keys may be here already.
        let new = if len == 0 { promised } else { promised / 2 };
        if self.policies.parts().trigger.should_grow(len.saturating_add(new), slots.max(1), 0) {
            // The promise may be false, so only a real key may fail for lack of memory.
            let _ = self.try_reserve(new);
        }
    }

    /// Makes room for a key in a table that is being built for its owner, who has had no chance to size it.
    #[inline]
    pub fn expect_one(&mut self) {
        if self.engine.len() >= self.slots().max(1) {
            // The key may be here already, so only its insertion may fail.
            let _ = self.try_reserve(1);
        }
    }

    pub fn shrink_to(&mut self, capacity: usize) {
        if let Ok(slots) = self.slots_for(capacity.max(self.engine.len()))
            && slots < self.slots()
        {
            or_fail(self.set_slots(slots));
        }
    }

    pub fn resize(&mut self, asked: usize) -> Result<(), ResizeError> {
        let too_large = |_| ResizeError::TooLarge { slots: asked };
        let (len, slots) = (self.engine.len(), self.round_up(asked).map_err(too_large)?);
        let can_hold = if Tag::Engine::OPEN { len <= slots } else { slots > 0 };
        let trigger = &self.policies.parts().trigger;
        if len > self.room(slots) && (!can_hold || trigger.should_grow(len, slots, 0)) {
            return Err(ResizeError::TooSmall { slots: asked, len });
        }
        self.set_slots(slots).map_err(too_large)
    }

    pub fn set_loads(&mut self, min: f32, max: f32) -> Result<(), ResizeError>
    where
        C: PoliciesFor<Tag, Trigger = LoadCheck>,
    {
        let old = core::mem::replace(&mut self.policies.parts_mut().trigger, LoadCheck::new(min, max)?);
        self.forget_limits();
        let (len, now) = (self.engine.len(), self.slots());
        let slots = if len > self.room(now) {
            self.slots_for(len)
        } else if len < self.min_len() {
            self.slots_for(len.max(1)).map(|slots| slots.min(now))
        } else {
            Ok(now)
        };
        slots.and_then(|slots| self.set_slots(slots)).map_err(|_| {
            self.policies.parts_mut().trigger = old;
            ResizeError::TooLarge { slots: slots.unwrap_or(usize::MAX) }
        })
    }
}
