//! The order in which a search visits the table.

use crate::engine::context::Home;
use crate::engine::control::{WIDTH, padded};
use crate::policy::probe::Probe;

/// The last step at which a hash picks the group, before a path takes the rest in turn.
const JUMPS: usize = 64;
/// The steps that a slot-wise probe gets beyond one for each slot, so that it has a chance in a tiny table.
const SPARE_STEPS: usize = 64;

/// The stops of a search from one home. Every path is finite, and ends by sweeping the whole table.
///
/// A stop is the index of the mark that says whether to go on. A slot-wise probe looks at that slot.
/// The group probe looks at its whole group, and always stops in the lane of its home, so that a group's 16
/// marks each speak for a sixteenth of the keys. Its stops may be in the padding of the last group.
pub struct Path<'a> {
    /// `None` stands for `Group`.
    probe: Option<&'a dyn Probe>,
    home: Home,
    slots: usize,
    pub step: usize,
    pub stop: usize,
}

impl<'a> Path<'a> {
    /// The path at its first stop. `home` is in range of `slots`.
    #[inline]
    pub fn new(probe: Option<&'a dyn Probe>, home: Home, slots: usize) -> Self {
        let mut path = Self { probe, home, slots, step: 0, stop: home.slot };
        if let Some(probe) = probe {
            path.stop_at(probe.offset(0));
        }
        path
    }

    #[inline]
    fn stop_at(&mut self, offset: usize) {
        let stop = self.home.slot + if offset < self.slots { offset } else { offset % self.slots };
        self.stop = if stop < self.slots { stop } else { stop - self.slots };
    }

    /// Whether a slot-wise probe has had its turn.
    #[inline]
    pub fn is_sweeping(&self) -> bool {
        self.step >= self.slots + SPARE_STEPS
    }

    /// Goes to the next stop, unless the path has ended.
    #[inline]
    pub fn advance(&mut self) -> Option<()> {
        self.step += 1;
        let step = self.step;
        if let Some(probe) = self.probe {
            let offset =
                if self.is_sweeping() { step - (self.slots + SPARE_STEPS) } else { probe.offset(step) };
            self.stop_at(offset);
            return (!self.is_sweeping() || offset < self.slots).then_some(());
        }
        (self.stop, self.home.mixed) = next_group(self.stop, self.home.mixed, step, self.slots);
        (self.stop != END).then_some(())
    }
}

/// The stop after the last.
const END: usize = usize::MAX;

/// The group probe's stop at `step`, and the bits that pick the next, given those of the step before.
///
/// Being cold, it stays a call, which keeps a search short enough to inline. Being `inline`, it is seen to touch
/// no memory, so a loop of searches still reads the table's fields only once.
#[cold]
#[inline]
fn next_group(stop: usize, bits: u64, step: usize, slots: usize) -> (usize, u64) {
    let lane = stop % WIDTH;
    if step > 1 && step <= JUMPS && step * WIDTH <= slots {
        let bits = (bits.rotate_left(32) ^ step as u64).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (((u128::from(bits) * slots as u128) >> 64) as usize & !(WIDTH - 1) | lane, bits)
    } else if step / 2 * WIDTH > padded(slots) {
        // There are fewer jumps than groups, so twice as many steps as groups end with a whole sweep.
        (END, bits)
    } else {
        (if stop + WIDTH < padded(slots) { stop + WIDTH } else { lane }, bits)
    }
}

/// Whether a probe sees `slot` at `stop`.
#[inline]
pub fn sees(grouped: bool, stop: usize, slot: usize) -> bool {
    if grouped { stop / WIDTH == slot / WIDTH } else { stop == slot }
}
