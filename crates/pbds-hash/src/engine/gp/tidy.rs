//! Clearing the marks that have outlived their entries, in place.
#![allow(unsafe_code)]

use super::memory::{Gp, has_notes};
use super::path::{Path, sees};
use crate::engine::context::{Context, Guard};
use crate::engine::control::{WIDTH, padded};

impl Gp {
    /// Counts an insertion that takes the slow path. Now and then it counts the marks, and may `tidy`.
    ///
    /// Only such insertions add marks, or are slowed by them. Where they outnumber the growth of the table
    /// there have been removals, which are what leaves marks behind.
    ///
    /// # Safety
    /// The table has slots, and the context is its own.
    #[inline]
    pub(super) unsafe fn note_detour(&mut self, context: &Context<'_>) {
        if !has_notes(context.kind, self.slots) {
            return;
        }
        let (notes, groups) = (self.notes(), padded(self.slots) / WIDTH);
        // SAFETY: the table has notes, and a word of marks for each group.
        unsafe {
            (*notes).detours += 1;
            if (*notes).detours as usize <= groups.min(1 << 30) {
                return;
            }
            let growth = (self.len as u32).wrapping_sub((*notes).len_then) as i32;
            let churned = growth <= ((*notes).detours / 2) as i32;
            ((*notes).detours, (*notes).len_then) = (0, self.len as u32);
            let needed = (u64::from((*notes).needed) * padded(self.slots) as u64 / 255) as usize;
            let allowed = (padded(self.slots) - needed) / if context.kind.grouped { 8 } else { 3 };
            // The entries need about a mark each at most, however many a fuller table once needed.
            if churned && self.count_marks() >= (needed + allowed).min(self.len + groups) {
                self.tidy(context);
            }
        }
    }

    /// # Safety
    /// The table has slots.
    unsafe fn count_marks(&self) -> usize {
        // SAFETY: there is a word of marks for each group.
        let words = unsafe { core::slice::from_raw_parts(self.marks(), padded(self.slots) / WIDTH) };
        words.iter().map(|word| u16::from_le_bytes(*word).count_ones() as usize).sum()
    }

    /// Moves each entry to the first free slot on its path, and leaves only the marks on the way there.
    ///
    /// If a policy panics, every mark is set. Searches are then right but long, until the next insertion.
    ///
    /// # Safety
    /// The table has notes, and the context is its own.
    #[cold]
    unsafe fn tidy(&mut self, context: &Context<'_>) {
        let (kind, marks, notes) = (context.kind, self.marks(), self.notes());
        let groups = padded(self.slots) / WIDTH;
        // SAFETY: there are notes, and a word of marks for each group. An entry moves only from the slot in
        // hand to a free one, so the later lanes of its group stay full.
        unsafe {
            marks.write_bytes(0, groups);
            let mut unfinished = Guard::new(true, move |unfinished| {
                if *unfinished {
                    marks.write_bytes(0xff, groups);
                    ((*notes).detours, (*notes).needed, (*notes).marked) = (1 << 30, 0, true);
                }
            });
            for base in (0..self.slots).step_by(WIDTH) {
                for slot in self.group(base).full().map(|lane| base + lane) {
                    let home = self.home_of(context, slot);
                    let mut path = Path::new(context.probe, home, self.slots);
                    while !sees(kind.grouped, path.stop, slot) {
                        if let Some(free) = self.free_at(kind.grouped, path.stop) {
                            self.shift(kind, slot, free, self.byte(slot), home.hash);
                            break;
                        }
                        self.mark(path.stop);
                        path.advance().expect("a path sweeps the whole table");
                    }
                }
            }
            unfinished.value = false;
            (*notes).needed = (self.count_marks() as u64 * 255).div_ceil(padded(self.slots) as u64) as u8;
        }
    }
}
