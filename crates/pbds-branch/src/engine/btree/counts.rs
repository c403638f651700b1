//! The counts of an inner node.
//!
//! `start(i)` counts the entries of the subtree that stand before child `i`, so entry `i` has the rank
//! `start(i + 1) - 1`. One more start, after the last child, is the size of the subtree plus one.
//!
//! Every insertion changes all the starts after one child. To do that in a few vector additions and no
//! branch, a start is kept as the wrapping sum of its own word and of one that its group of eight shares.
//!
//! ```text
//! words:  0 | the shared word of each of eight groups | 0 | the own words of starts 1, 2, ...
//! ```
//!
//! The methods need a live inner node, and indices of its starts.

use super::Node;

pub const GROUP: usize = 8;
/// Where the own words begin.
pub const OWN: usize = 1 + GROUP;

/// A window of this is a run of zeros and then of ones.
static STEP: [usize; 2 * GROUP] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1];

impl<K, V, M, const W: usize> Node<K, V, M, W> {
    #[inline(always)]
    unsafe fn shared(self, index: usize) -> usize {
        const { assert!(Self::FAN <= GROUP * GROUP) };
        // SAFETY: see the module.
        unsafe { self.counts().add((index + GROUP - 1) >> GROUP.ilog2()).read() }
    }

    #[inline(always)]
    pub unsafe fn start(self, index: usize) -> usize {
        // SAFETY: see the module.
        unsafe { self.counts().add(OWN + index).read().wrapping_add(self.shared(index)) }
    }

    #[inline(always)]
    pub unsafe fn set_start(self, index: usize, start: usize) {
        // SAFETY: see the module.
        unsafe { self.counts().add(OWN + index).write(start.wrapping_sub(self.shared(index))) }
    }

    /// The number of entries in the subtree. This one takes a leaf too.
    #[inline]
    pub unsafe fn size(self, height: usize) -> usize {
        // SAFETY: see the module.
        unsafe { if height == 0 { self.len() } else { self.start(self.len() + 1) - 1 } }
    }

    /// The number of entries under child `index`.
    #[inline]
    pub unsafe fn child_size(self, index: usize) -> usize {
        // SAFETY: see the module.
        unsafe { self.start(index + 1) - self.start(index) - 1 }
    }

    /// Sets the start that follows child `index`, from that child's own counts.
    pub unsafe fn recount(self, index: usize, child_height: usize) {
        // SAFETY: see the module.
        unsafe { self.set_start(index + 1, self.start(index) + self.child(index).size(child_height) + 1) }
    }

    /// Records that child `index` has `change` more entries.
    #[inline(always)]
    pub unsafe fn resize_child(self, index: usize, change: isize) {
        let add = |first_word: usize, unchanged: usize| {
            // SAFETY: the group of words is inside the counts, which nothing else borrows.
            let words = unsafe { self.counts().add(first_word).cast::<[usize; GROUP]>().as_mut() };
            let steps = &STEP[GROUP - unchanged..][..GROUP];
            *words = core::array::from_fn(|at| {
                words[at].wrapping_add(steps[at].wrapping_mul(change.cast_unsigned()))
            });
        };
        let group = index / GROUP % GROUP;
        add(OWN + 1 + group * GROUP, index % GROUP);
        if Self::FAN > GROUP {
            add(1, group + 1);
        }
    }

    /// Adds the shared words into the own ones, so that those can move between groups.
    unsafe fn unshare(self) {
        for group in 0..Self::FAN / GROUP {
            // SAFETY: the words are inside the counts, which nothing else borrows.
            unsafe {
                let shared = self.counts().add(1 + group).replace(0);
                let words = self.counts().add(OWN + 1 + group * GROUP).cast::<[usize; GROUP]>().as_mut();
                words.iter_mut().for_each(|word| *word = word.wrapping_add(shared));
            }
        }
    }

    /// Moves `count` starts to index `to` of `target`, which may be this node. The first becomes `first`.
    pub unsafe fn move_starts(self, from: usize, count: usize, target: Self, to: usize, first: usize) {
        // SAFETY: both runs are inside the counts, which nothing else borrows.
        unsafe {
            self.unshare();
            if target.counts() != self.counts() {
                target.unshare();
            }
            let (change, moved) = (first.wrapping_sub(self.start(from)), target.counts().add(OWN + to));
            self.counts().add(OWN + from).copy_to(moved, count);
            if change != 0 {
                (0..count).for_each(|at| moved.add(at).write(moved.add(at).read().wrapping_add(change)));
            }
        }
    }
}
