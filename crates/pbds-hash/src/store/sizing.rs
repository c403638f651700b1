//! How many slots a table has: what the trigger and the size policy decide between them.
//!
//! Nothing here names the entries' type, so it is compiled once for all the tables that share their policies.
#![allow(unsafe_code)]

use core::marker::PhantomData;

use pbds_core::ResizeError;

use super::tag::TableTag;
use crate::engine::Engine;
use crate::engine::context::{Context, Home, NoMemory};
use crate::policy::bundle::PoliciesFor;
use crate::policy::size::SizePolicy;
use crate::policy::trigger::Trigger;

/// The least size, before rounding, that a table shrinks to, and the first size of most.
const SMALL: usize = 8;
/// The first size of a probing table that will grow by itself. Its slots are as large as its entries.
const TINY: usize = 4;

/// The slot of a vacancy in a table that has none for the key.
pub const NO_SLOT: usize = usize::MAX;

/// Under a ranged hash: takes the context's hash function and a size, and gives the slot of the new key.
pub type Reslot<'a> = Option<&'a dyn Fn(*const (), usize) -> usize>;

/// The lengths between which the trigger need not be asked. They saturate, to keep a table small: one of over
/// four thousand million entries asks each time.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    grow_at: u32,
    shrink_below: u32,
}

impl Limits {
    /// Those of a table without slots.
    pub const NONE: Self = Self { grow_at: 0, shrink_below: 0 };
    pub const UNKNOWN: Self = Self { grow_at: 0, shrink_below: u32::MAX };

    fn new(grow_at: usize, shrink_below: usize) -> Self {
        let narrow = |len| u32::try_from(len).unwrap_or(u32::MAX);
        Self { grow_at: narrow(grow_at), shrink_below: narrow(shrink_below) }
    }

    /// Whether `grow_at` is the trigger's own answer.
    #[inline]
    fn are_exact(self) -> bool {
        self.grow_at != 0 && self.grow_at != u32::MAX
    }

    #[inline]
    pub fn may_grow(self, len: usize) -> bool {
        len >= self.grow_at as usize
    }

    #[inline]
    pub fn may_shrink(self, len: usize) -> bool {
        (len as u32) < self.shrink_below
    }
}

/// What the policies say about sizes.
pub struct Rules<'a, Tag, C>(&'a C, PhantomData<Tag>);

impl<'a, Tag: TableTag, C: PoliciesFor<Tag>> Rules<'a, Tag, C> {
    #[inline]
    pub fn of(policies: &'a C) -> Self {
        Self(policies, PhantomData)
    }

    /// How many entries `slots` slots hold with no question of growth.
    pub fn room(&self, slots: usize) -> usize {
        let most = if slots == 0 { 0 } else { self.0.parts().trigger.max_len(slots) };
        if Tag::Engine::OPEN { most.min(slots) } else { most }
    }

    pub fn min_len(&self, slots: usize) -> usize {
        if slots == 0 { 0 } else { self.0.parts().trigger.min_len(slots) }
    }

    fn should_grow(&self, len: usize, slots: usize, collisions: usize) -> bool {
        self.0.parts().trigger.should_grow(len, slots, collisions)
    }

    pub fn round_up(&self, slots: usize) -> Result<usize, NoMemory> {
        match if slots == 0 { Some(0) } else { self.0.parts().size_policy.round_up(slots) } {
            Some(rounded) => Ok(rounded.max(slots)),
            None => Err(NoMemory::Overflow),
        }
    }

    /// The least size with room for `len` entries.
    fn slots_for(&self, len: usize) -> Result<usize, NoMemory> {
        // Nothing lies between the bounds of the search, where sizes are powers of two.
        let exponential = self.0.parts().size_policy.is_exponential();
        let (mut short, mut enough) = (0, len);
        while self.room(enough) < len {
            (short, enough) = (enough, enough.checked_mul(2).ok_or(NoMemory::Overflow)?);
        }
        while enough - short > 1 {
            let middle = if exponential { 1 << (enough - 1).ilog2() } else { short + (enough - short) / 2 };
            if middle <= short {
                break;
            }
            if self.room(middle) < len { short = middle } else { enough = middle }
        }
        self.round_up(enough)
    }

    fn next_size(&self, slots: usize) -> Option<usize> {
        let next = if slots == 0 { 0 } else { self.0.parts().size_policy.grow(slots)? };
        (next > slots).then_some(next)
    }

    /// The size for `len` entries, and at least the next one after `slots`, so that growth is amortised.
    fn grown(&self, len: usize, slots: usize) -> Result<usize, NoMemory> {
        match self.next_size(slots) {
            Some(next) if self.room(next) >= len => Ok(next),
            _ => Ok(self.slots_for(len)?.max(slots)),
        }
    }

    /// The size that a table of `len` entries in `slots` slots takes for one more. It is not 0.
    fn for_one_more(&self, len: usize, slots: usize) -> usize {
        let next = match self.next_size(slots) {
            Some(next) => next,
            None if slots > 0 => slots,
            None => {
                let first = if Tag::Engine::OPEN && self.should_grow(TINY, TINY, 0) { TINY } else { SMALL };
                self.round_up(first).or(self.round_up(1)).unwrap_or(1)
            }
        };
        if self.room(next) > len {
            return next;
        }
        // A trigger may vouch for fewer entries than it tolerates, and decide key by key. Then the table takes
        // one step, unless it is sparse.
        let stepped = if len >= slots / 4 { next } else { slots };
        if next > slots && !self.should_grow(len, next, 0) {
            return stepped;
        }
        self.slots_for(len + 1).map_or(stepped, |least| least.max(next))
    }
}

/// A table without its types, lent for a change of size.
pub struct Sizer<'a, Tag: TableTag, C> {
    engine: &'a mut Tag::Engine,
    limits: &'a mut Limits,
    rules: Rules<'a, Tag, C>,
    context: Context<'a>,
}

impl<'a, Tag: TableTag, C: PoliciesFor<Tag>> Sizer<'a, Tag, C> {
    /// # Safety
    /// `context` is that of the table whose engine this is.
    #[inline]
    pub unsafe fn new(
        engine: &'a mut Tag::Engine,
        limits: &'a mut Limits,
        policies: &'a C,
        context: Context<'a>,
    ) -> Self {
        Self { engine, limits, rules: Rules::of(policies), context }
    }

    /// The length and the number of slots.
    fn size(&self) -> (usize, usize) {
        (self.engine.len(), self.engine.slots())
    }

    /// Asks the trigger for its two limits.
    fn refresh_limits(&mut self) -> (usize, usize) {
        let (most, least) = (self.rules.room(self.engine.slots()), self.rules.min_len(self.engine.slots()));
        *self.limits = Limits::new(most, least);
        (most, least)
    }

    /// Changes to `slots` slots, which must be able to hold the entries.
    pub fn set_slots(&mut self, slots: usize) -> Result<(), NoMemory> {
        let (len, now) = self.size();
        assert!(len == 0 || slots >= if Tag::Engine::OPEN { len } else { 1 });
        // A panic below must not leave the limits of another size.
        *self.limits = Limits::UNKNOWN;
        // SAFETY: the context is the engine's own, and by the assertion the slots hold all the entries.
        unsafe {
            if slots == 0 {
                self.engine.free(self.context.kind, self.context.alloc);
            } else if slots != now {
                self.engine.resize(&self.context, slots)?;
            }
        }
        self.refresh_limits();
        Ok(())
    }

    /// A vacancy for an absent key whose hash is `hash`, after growing if the trigger says so. Its slot is
    /// `NO_SLOT` if there is none.
    pub fn make_room(&mut self, hash: u64, reslot: Reslot<'_>) -> Result<Home, NoMemory> {
        let (len, slots) = self.size();
        let (locator, hash_fn) = (self.context.locator, self.context.hash_fn);
        let home = |slots| {
            locator.home(if let Some(reslot) = reslot { reslot(hash_fn, slots) as u64 } else { hash }, slots)
        };
        // SAFETY: each home is for the size that the table has at the time, which is not 0.
        unsafe {
            let grows = slots == 0
                || self.limits.may_grow(len)
                    && (self.limits.are_exact() || len >= self.refresh_limits().0)
                    && self.rules.should_grow(len, slots, self.engine.collisions(home(slots)));
            if grows {
                self.set_slots(self.rules.for_one_more(len, slots))?;
            }
            let (home, kind, probe) = (home(self.engine.slots()), self.context.kind, self.context.probe);
            let quick = if grows { self.engine.quick_vacancy(kind, probe, home) } else { None };
            Ok(Home {
                slot: quick.or_else(|| self.engine.vacancy(&self.context, home)).unwrap_or(NO_SLOT),
                ..home
            })
        }
    }

    /// Shrinks a table that is under its minimum load, if a smaller size leaves it some room to grow.
    pub fn shrink(&mut self) {
        let ((len, now), (most, least)) = (self.size(), self.refresh_limits());
        if len >= least {
            return;
        }
        if let (Ok(slots), Ok(small)) = (self.rules.slots_for(len + len / 8 + 1), self.rules.round_up(SMALL))
            && slots.max(small) < now
            && self.set_slots(slots.max(small)).is_ok()
        {
            return;
        }
        // A table that cannot shrink is still right, and tries again after some more removals.
        *self.limits = Limits::new(most, len - len / 16);
    }

    pub fn try_reserve(&mut self, additional: usize) -> Result<(), NoMemory> {
        let (len, slots) = self.size();
        let wanted = len.checked_add(additional).ok_or(NoMemory::Overflow)?;
        if wanted <= self.rules.room(slots).max(len) {
            Ok(())
        } else {
            self.set_slots(self.rules.grown(wanted, slots)?)
        }
    }

    pub fn reserve(&mut self, additional: usize) {
        self.try_reserve(additional).unwrap_or_else(|refusal| refusal.fail());
    }

    /// Makes room for the keys that an iterator promises, where the trigger would grow for them anyway.
    pub fn expect(&mut self, promised: usize) {
        let (len, slots) = self.size();
        // Some of the keys may be here already.
        let new = if len == 0 { promised } else { promised / 2 };
        if self.rules.should_grow(len.saturating_add(new), slots.max(1), 0) {
            // The promise may be false, so only a real key may fail for lack of memory.
            let _ = self.try_reserve(new);
        }
    }

    /// Makes room for a key in a table with an entry for each slot, whose owner has had no chance to size it.
    pub fn expect_one(&mut self) {
        let (len, slots) = self.size();
        if len >= self.rules.room(slots) {
            // The key may be here already, so only its insertion may fail.
            let _ = self.set_slots(self.rules.for_one_more(len, slots));
        }
    }

    pub fn shrink_to(&mut self, capacity: usize) {
        let (len, now) = self.size();
        if let Ok(slots) = self.rules.slots_for(capacity.max(len))
            && slots < now
        {
            self.set_slots(slots).unwrap_or_else(|refusal| refusal.fail());
        }
    }

    pub fn resize(&mut self, asked: usize) -> Result<(), ResizeError> {
        let too_large = |_| ResizeError::TooLarge { slots: asked };
        let (len, slots) = (self.engine.len(), self.rules.round_up(asked).map_err(too_large)?);
        let can_hold = if Tag::Engine::OPEN { len <= slots } else { slots > 0 };
        if len > self.rules.room(slots) && (!can_hold || self.rules.should_grow(len, slots, 0)) {
            return Err(ResizeError::TooSmall { slots: asked, len });
        }
        self.set_slots(slots).map_err(too_large)
    }

    /// Resizes a table that is outside the limits of a new trigger.
    pub fn fit_loads(&mut self) -> Result<(), ResizeError> {
        *self.limits = Limits::UNKNOWN;
        let (len, now) = self.size();
        let slots = if len > self.rules.room(now) {
            self.rules.slots_for(len)
        } else if len < self.rules.min_len(now) {
            self.rules.slots_for(len.max(1)).map(|slots| slots.min(now))
        } else {
            Ok(now)
        };
        let fitted = slots.and_then(|slots| self.set_slots(slots));
        fitted.map_err(|_| ResizeError::TooLarge { slots: slots.unwrap_or(usize::MAX) })
    }
}
