//! The order in which a search visits the table.

use super::control::WIDTH;
use crate::engine::Home;
use crate::hash::Probe;
use crate::policy::probe::Sequence;

/// The most groups that a hash picks before a path takes the rest in turn.
const JUMPS: usize = 64;
/// The steps that a slot-wise probe gets beyond one for each slot, so that it has a chance in a tiny table.
const SPARE_STEPS: usize = 64;

/// The stops of a search from one home. Every path is finite, and ends by sweeping the whole table.
///
/// A stop is the index of the mark that says whether to go on. A slot-wise probe looks at that slot.
/// The group probe looks at its whole group, and always stops in the lane of its home, so that a group's 16
/// marks each speak for a sixteenth of the keys. Its stops may be in the padding of the last group.
#[derive(Debug)]
pub struct Path<'a, P> {
    probe: &'a P,
    home: Home,
    slots: usize,
    step: usize,
}

impl<'a, P: Sequence> Path<'a, P> {
    #[inline]
    pub fn new(probe: &'a P, home: Home, slots: usize) -> Self {
        Self { probe, home, slots, step: 0 }
    }

    /// The stops that a slot-wise probe chooses itself, before the sweep.
    pub fn before_sweep(self) -> impl Iterator<Item = usize> {
        let steps = self.slots + SPARE_STEPS;
        self.take(steps)
    }

    #[inline]
    fn group_stop(&self, step: usize) -> Option<usize> {
        let (groups, own) = (self.slots.div_ceil(WIDTH), self.home.slot / WIDTH);
        let jumps = JUMPS.min(groups);
        let group = if step < 2 {
            wrap(own + step, groups)
        } else if step < 2 + jumps {
            let bits = self.home.mixed.wrapping_add(step as u64).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let bits = (bits ^ (bits >> 32)).wrapping_mul(0x94d0_49bb_1331_11eb);
            ((u128::from(bits) * groups as u128) >> 64) as usize
        } else if step - (2 + jumps) < groups {
            wrap(own + (step - (2 + jumps)), groups)
        } else {
            return None;
        };
        Some(group * WIDTH + self.home.slot % WIDTH)
    }

    #[inline]
    fn slot_stop(&self, step: usize) -> Option<usize> {
        let offset = match step.checked_sub(self.slots + SPARE_STEPS) {
            None => self.probe.by_slot().offset(step),
            Some(swept) if swept < self.slots => swept,
            Some(_) => return None,
        };
        let offset = if offset < self.slots { offset } else { offset % self.slots };
        Some(wrap(self.home.slot + offset, self.slots))
    }
}

impl<P: Sequence> Iterator for Path<'_, P> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let step = self.step;
        self.step += 1;
        if P::GROUPED { self.group_stop(step) } else { self.slot_stop(step) }
    }
}

/// `index % len`, for an index below twice the length.
#[inline(always)]
pub fn wrap(index: usize, len: usize) -> usize {
    if index < len { index } else { index - len }
}
