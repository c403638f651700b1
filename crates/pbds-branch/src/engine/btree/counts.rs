//! The counts of an inner node.
//!
//! `start(i)` counts the entries of the subtree that stand before child `i`, so entry `i` has the rank
//! `start(i + 1) - 1`. Every start after the last child is the size of the subtree plus one.

use pbds_core::internal::arch::{count_at_most, prefetch};

const GROUP: usize = 8;
const WIDEST: usize = GROUP * GROUP;
const STARTS: usize = WIDEST + 1;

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

    /// Makes a change to `degree` children. Those that it adds count as the children of `like` do, which is of a
    /// node as high, or else for nothing yet.
    #[inline]
    pub fn splice(self, degree: usize, change: Splice, like: Option<Counts>) {
        match self {
            Self::Low(packed)
                if change.added == 0 && change.at + change.removed == degree && change.at < WIDEST =>
            {
                packed.truncate(change.at)
            }
            Self::Low(packed) => {
                let like = like.map(|like| if let Counts::Low(like) = like { like } else { unreachable!() });
                let reach =
                    degree.max(degree - change.removed + change.added).max(change.from + change.added);
                match reach.div_ceil(GROUP) {
                    0 | 1 => packed.splice::<GROUP>(change, like),
                    2..=4 => packed.splice::<{ 4 * GROUP }>(change, like),
                    _ => packed.splice::<WIDEST>(change, like),
                }
            }
            Self::High(starts) => splice_plainly(starts, change, like),
        }
    }
}

/// The `removed` children from `at` on give way to `added` others, which stood at `from` in another node.
#[derive(Clone, Copy)]
pub struct Splice {
    pub at: usize,
    pub removed: usize,
    pub added: usize,
    pub from: usize,
}

/// `N` starts as they are, and then the last start `N` times, so that `N` may be read from any child on. Work of a
/// fixed length needs no branch.
type Spread<const N: usize> = [[u32; N]; 2];

impl Packed {
    /// Forgets the children from `at` on.
    fn truncate(&mut self, at: usize) {
        let (total, group, last) = (Counts::Low(self).start(at) as u32, at / GROUP, self.own[at]);
        self.groups.iter_mut().for_each(|start| *start = total.min(*start));
        self.own[group * GROUP..][..GROUP].iter_mut().for_each(|own| *own = last.min(*own));
        self.own[(group + 1) * GROUP..].fill(0);
    }

    /// No child after the first `N` matters.
    #[inline(always)]
    fn spread<const N: usize>(&self) -> Spread<N> {
        let mut spread = [[self.groups[N / GROUP]; N]; 2];
        for (group, starts) in spread[0].as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            *starts = core::array::from_fn(|at| self.groups[group] + self.own[group * GROUP + at]);
        }
        spread
    }

    /// A splice that concerns no child after the first `N`, here or in `like`.
    fn splice<const N: usize>(&mut self, Splice { at, removed, added, from }: Splice, like: Option<&Self>) {
        let shift = |to: &mut [u32], from: &[u32], first: u32| {
            let change = first.wrapping_sub(from[0]);
            to[..N].iter_mut().zip(&from[..N]).for_each(|(to, from)| *to = from.wrapping_add(change));
        };
        let old = self.spread::<N>();
        let mut new = old;
        let (old, starts) = (old.as_flattened(), new.as_flattened_mut());
        let mut end = old[at];
        if let Some(like) = like {
            let like = like.spread::<N>();
            let like = &like.as_flattened()[from..];
            shift(&mut starts[at..], like, end);
            end += like[added] - like[0];
        }
        shift(&mut starts[at + added..], &old[at + removed..], end);
        self.groups = [old[N] - old[at + removed] + end; GROUP + 1];
        for group in 0..N / GROUP {
            self.groups[group] = starts[group * GROUP];
            for at in group * GROUP..(group + 1) * GROUP {
                self.own[at] = starts[at] - starts[group * GROUP];
            }
        }
    }
}

#[cold]
fn splice_plainly(starts: &mut Plain, Splice { at, removed, added, from }: Splice, like: Option<Counts>) {
    let old = *starts;
    let sum = |count: usize| like.map_or(0, |like| like.start(from + count) - like.start(from));
    for (count, start) in starts[at..].iter_mut().enumerate() {
        let kept = old[WIDEST.min(at + removed + count.saturating_sub(added))] - old[at + removed];
        *start = old[at] + sum(count.min(added)) + kept;
    }
}

#[inline(never)]
fn add_plainly(starts: &mut [usize], change: usize) {
    starts.iter_mut().for_each(|start| *start = start.wrapping_add(change));
}
