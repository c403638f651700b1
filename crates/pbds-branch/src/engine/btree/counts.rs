//! The counts of an inner node.
//!
//! `start(i)` counts the entries of the subtree that stand before child `i`, so entry `i` has the rank
//! `start(i + 1) - 1`. Every start after the last child is the size of the subtree plus one.

use core::ops::{Add, Sub};

use pbds_core::internal::arch::{count_at_most, prefetch};

const GROUP: usize = 8;
const STARTS: usize = GROUP * GROUP + 1;

/// The starts as they are.
pub type Plain = [usize; STARTS];

/// Each start as the sum of two words: the start of its group of eight, and its distance from that.
///
/// An insertion changes all the starts after one child. In this form that takes four vector additions and no
/// branch, and finding a rank takes four vector comparisons.
#[repr(C, align(8))]
pub struct Packed {
    groups: [u32; GROUP + 1],
    own: [u32; STARTS],
}

impl Packed {
    /// The highest node whose starts are sure to stay below 2³¹. The tests have no trees that high.
    pub const HIGHEST: usize = if cfg!(test) { 2 } else { 4 };

    /// [`Counts::locate`].
    #[inline(always)]
    pub fn locate(&self, rank: usize) -> (usize, usize) {
        let group = count_at_most(eight(&self.groups, 1), rank as u32) % GROUP;
        let within = count_at_most(eight(&self.own, group * GROUP), rank as u32 - self.groups[group]);
        let index = group * GROUP + (within - 1) % GROUP;
        (index, (self.groups[group] + self.own[index]) as usize)
    }
}

/// The eight words from `at` on.
#[inline(always)]
fn eight(words: &[u32], at: usize) -> &[u32; GROUP] {
    words[at..].first_chunk().expect("a group has eight words")
}

/// Adds `change` to all but the first `kept` of eight words.
#[inline(always)]
fn add_after(words: &mut [u32], kept: usize, change: u32) {
    const STEP: [u32; 2 * GROUP] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
    let (old, masks) = (*eight(words, 0), eight(&STEP, GROUP - kept));
    let new: [u32; GROUP] = core::array::from_fn(|at| old[at].wrapping_add(masks[at] & change));
    words[..GROUP].copy_from_slice(&new);
}

#[derive(Clone, Copy)]
pub enum Counts<'a> {
    Low(&'a Packed),
    High(&'a Plain),
}

impl Counts<'_> {
    #[inline]
    pub fn start(self, index: usize) -> usize {
        match self {
            Self::Low(packed) => (packed.own[index] + packed.groups[index / GROUP]) as usize,
            Self::High(starts) => starts[index],
        }
    }

    /// Starts to load what `start` reads.
    #[inline]
    pub fn prefetch(self, index: usize) {
        if let Self::Low(packed) = self {
            prefetch(packed.groups.as_ptr().wrapping_add(index / GROUP));
            prefetch(packed.own.as_ptr().wrapping_add(index));
        }
    }

    /// The number of entries under child `index`.
    #[inline]
    pub fn size(self, index: usize) -> usize {
        self.start(index + 1) - self.start(index) - 1
    }

    /// The last child that starts at or before `rank`, which is at most the size of the subtree, and its start.
    #[inline(always)]
    pub fn locate(self, rank: usize) -> (usize, usize) {
        match self {
            Self::Low(packed) => packed.locate(rank),
            Self::High(starts) => {
                let index = starts.partition_point(|&start| start <= rank) - 1;
                (index, starts[index])
            }
        }
    }
}

pub enum CountsMut<'a> {
    Low(&'a mut Packed),
    High(&'a mut Plain),
}

impl CountsMut<'_> {
    /// Records that child `index` has `change` more entries, modulo the word size.
    #[inline(always)]
    pub fn add(self, index: usize, change: usize) {
        match self {
            Self::Low(packed) => {
                let group = index / GROUP % GROUP;
                add_after(&mut packed.own[group * GROUP..], index % GROUP + 1, change as u32);
                add_after(&mut packed.groups[1..], group, change as u32);
            }
            Self::High(starts) => add_plainly(&mut starts[index + 1..], change),
        }
    }

    /// Forgets the `removed` children from `at` on, and puts `added` there. `sum(n)` is the number of entries in
    /// the first `n` of those, plus `n`, or 0 if they are to count for nothing yet.
    #[inline]
    pub fn splice(self, at: usize, removed: usize, added: usize, sum: impl Fn(usize) -> usize) {
        match self {
            Self::High(starts) => splice(starts, at, removed, added, sum),
            Self::Low(Packed { groups, own }) => {
                for (own, &group) in own.as_chunks_mut::<GROUP>().0.iter_mut().zip(&*groups) {
                    own.iter_mut().for_each(|own| *own += group);
                }
                own[STARTS - 1] = groups[GROUP];
                splice(own, at, removed, added, |count| sum(count) as u32);
                groups[GROUP] = core::mem::take(&mut own[STARTS - 1]);
                for (own, group) in own.as_chunks_mut::<GROUP>().0.iter_mut().zip(groups) {
                    let first = own[0];
                    own.iter_mut().for_each(|own| *own -= first);
                    *group = first;
                }
            }
        }
    }
}

/// [`CountsMut::splice`] on the starts as they are.
#[inline]
fn splice<T>(starts: &mut [T; STARTS], at: usize, removed: usize, added: usize, sum: impl Fn(usize) -> T)
where
    T: Copy + Add<Output = T> + Sub<Output = T>,
{
    let (first, end, total) = (starts[at], starts[at + removed], starts[STARTS - 1]);
    let (kept, new_end) = (STARTS - at - removed.max(added), first + sum(added));
    starts.copy_within(at + removed..at + removed + kept, at + added);
    starts[at + added + kept..].fill(total);
    starts[at + added..].iter_mut().for_each(|start| *start = *start - end + new_end);
    starts[at..at + added].iter_mut().enumerate().for_each(|(count, start)| *start = first + sum(count));
}

#[inline(never)]
fn add_plainly(starts: &mut [usize], change: usize) {
    starts.iter_mut().for_each(|start| *start = start.wrapping_add(change));
}
