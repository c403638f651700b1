//! Descents by key.
#![allow(unsafe_code)]

use core::cmp::Ordering;
use core::hint::{assert_unchecked, select_unpredictable};
use core::mem::needs_drop;

use super::path::{Path, Pos, prefetch_bytes};
use super::typed::{Branch, Typed};
use crate::engine::Found;

/// A search with branches halves a wide node, scans the keys that are this far apart, and then those between.
/// The processor guesses right until the end of a scan, and so loads what the keys point to all at once.
const STRIDE: usize = 4;

/// A tree whose entries take fewer bytes than this is likely to be in a near cache, where prefetching only costs.
const CACHED_BYTES: usize = 512 << 10;

/// Whether comparing two keys probably reads nothing else. Such keys are searched without branches. For
/// the others a guessed branch is worth more, since it starts the next key's cache miss early. A niche in
/// a key of a word or more usually means a pointer.
const fn is_self_contained<K>() -> bool {
    let may_point = size_of::<K>() >= size_of::<usize>() && size_of::<Option<K>>() == size_of::<K>();
    !needs_drop::<K>() && !may_point && size_of::<K>() <= 32
}

/// Whether two keys probably compare in an instruction or two.
pub const fn is_quick<K>() -> bool {
    is_self_contained::<K>() && size_of::<K>() <= 8
}

/// Tested for with `==`. For a sign, the compiler may compute all three outcomes in a byte register, and so make each
/// search wait for the last.
const LESS: i8 = Ordering::Less as i8;

/// Searches `keys`, of which there are at most `capacity`, with no branch on what `probe` answers.
///
/// A search is as slow as its chain of dependent loads, so each round asks up to three independent questions. The
/// first picks a window of 16 gaps or of 4. Those windows overlap, so that the last one ends with the keys.
///
/// # Safety
/// There is at least one key.
#[inline(always)]
unsafe fn quarter<K>(keys: &[K], capacity: usize, probe: &mut impl FnMut(&K) -> Ordering) -> (usize, bool) {
    let len = keys.len();
    // SAFETY: each index below is checked against `len`, or is in a window that ends at or before `len`.
    let mut order = |index: usize| probe(unsafe { &*keys.as_ptr().add(index) }) as i8;
    let mut base;
    if capacity >= 16 && len >= 16 {
        if capacity >= 32 && len >= 32 {
            base = (order(15) == LESS) as usize * 16;
            base = select_unpredictable(order(len - 32) == LESS, len - 31, base);
            base = select_unpredictable(order(len - 16) == LESS, len - 15, base);
        } else {
            base = select_unpredictable(order(15) == LESS, len - 15, 0);
        }
        base += 4 * count_less(&mut order, base + 3, 4);
        base += count_less(&mut order, base, 1);
        return (base, base < len && order(base) == 0);
    }
    if len >= 4 {
        base = 0;
        if capacity >= 8 && len >= 8 {
            base = (order(3) == LESS) as usize * 4;
            base = select_unpredictable(order(len - 8) == LESS, len - 7, base);
        }
        base = select_unpredictable(order(len - 4) == LESS, len - 3, base);
        base += count_less(&mut order, base, 1);
    } else {
        base = (order(0) == LESS) as usize;
        base = select_unpredictable(order(len / 2) == LESS, len / 2 + 1, base);
        base = select_unpredictable(order(len - 1) == LESS, len, base);
    }
    // Here the last gap is a frequent answer, so a branch on it would often be guessed wrong.
    let nearest = select_unpredictable(base < len, base, len - 1);
    if order(nearest) == 0 { (nearest, true) } else { (base, false) }
}

/// How many of three keys, from `first` on and `apart` from each other, are less than the one that is sought.
#[inline(always)]
fn count_less(order: &mut impl FnMut(usize) -> i8, first: usize, apart: usize) -> usize {
    (order(first) == LESS) as usize
        + (order(first + apart) == LESS) as usize
        + (order(first + 2 * apart) == LESS) as usize
}

/// Searches `keys`, of which there are at most `capacity`, with branches.
#[inline(always)]
fn scan<K>(keys: &[K], capacity: usize, probe: &mut impl FnMut(&K) -> Ordering) -> (usize, bool) {
    let (mut low, mut high) = (0, keys.len());
    // SAFETY: each index below is less than `high`, which never grows.
    let mut order = |index: usize| probe(unsafe { &*keys.as_ptr().add(index) }) as i8;
    if capacity >= 8 * STRIDE && high >= 8 * STRIDE {
        match order(high / 2) {
            0 => return (high / 2, true),
            ..0 => low = high / 2 + 1,
            _ => high /= 2,
        }
    }
    while low + STRIDE <= high {
        let order = order(low + STRIDE - 1);
        if order >= 0 {
            high = low + STRIDE - 1;
            if order == 0 {
                return (high, true);
            }
            break;
        }
        low += STRIDE;
    }
    while low < high {
        let order = order(low);
        if order >= 0 {
            return (low, order == 0);
        }
        low += 1;
    }
    (high, false)
}

/// A search under way, in a tree that has entries, so that none of its nodes is empty.
pub struct Descent<'a, K, V, M, const W: usize> {
    at: Typed<'a, K, V, M, W>,
    /// The way to the node.
    path: Path,
    /// How many entries stand before the node's subtree.
    rank: usize,
}

impl<'a, K, V, M, const W: usize> Descent<'a, K, V, M, W> {
    /// # Safety
    /// `root` is the root of a whole tree that has entries.
    #[inline(always)]
    pub unsafe fn new(root: Typed<'a, K, V, M, W>) -> Self {
        Self { at: root, path: 0, rank: 0 }
    }

    #[inline(always)]
    pub fn at(&self) -> Typed<'a, K, V, M, W> {
        self.at
    }

    /// The index of the key that `probe` seeks, and whether it is there; if not, that of its gap. Whatever
    /// `probe` answers, a hit is below the length, and a gap is not above it.
    #[inline(always)]
    pub fn search(&self, probe: &mut impl FnMut(&K) -> Ordering) -> (usize, bool) {
        if const { is_self_contained::<K>() } {
            // SAFETY: no node of the tree is empty.
            unsafe { quarter(self.at.keys(), Typed::<K, V, M, W>::SHAPE.capacity, probe) }
        } else {
            scan(self.at.keys(), Typed::<K, V, M, W>::SHAPE.capacity, probe)
        }
    }

    /// Moves to a child of `branch`, the present node.
    #[inline(always)]
    pub fn go_down<const RANK: bool>(&mut self, branch: &Branch<'a, K, V, M, W>, index: usize) {
        (self.at, self.path) = (branch.child(index), Typed::<K, V, M, W>::SHAPE.below(self.path, index));
        if RANK {
            self.rank += branch.inner().counts().start(index % 64);
        }
    }

    /// Starts to load the keys of the present node, which is not the root.
    #[inline(always)]
    pub fn prefetch_keys(&self) {
        let shape = Typed::<K, V, M, W>::SHAPE;
        prefetch_bytes(self.at.node(), 0, shape.keys + shape.capacity * shape.key);
    }

    /// Starts to load all that a search may read in the present node, which has this `height` and is not the
    /// root, so that its cache misses overlap.
    #[inline(always)]
    pub fn prefetch(&self, height: usize) {
        let shape = Typed::<K, V, M, W>::SHAPE;
        self.prefetch_keys();
        if height > 1 {
            return;
        }
        // A hit in a leaf reads one value, and a change moves many.
        let (links, values) = (size_of::<usize>() << shape.bits, shape.value << shape.bits);
        let values = if values <= links { values } else { 0 };
        prefetch_bytes(self.at.node(), shape.after_keys[height], values);
        if height == 1 {
            prefetch_bytes(self.at.node(), shape.after_keys[1] + values as isize, links - values);
        }
    }

    /// The end of a descent that has searched a leaf, or has hit in an inner node. Only the second needs `RANK`.
    #[inline(always)]
    pub fn arrive<const RANK: bool>(&self, (index, hit): (usize, bool)) -> Found<Pos, Pos> {
        let node = self.at.node();
        let pos = Pos::new(node, Typed::<K, V, M, W>::SHAPE.below(self.path, index));
        let mut before = index;
        if RANK && let Some(inner) = node.inner() {
            before = inner.counts().start(index + 1) - 1;
        }
        Found { place: if hit { Ok(pos) } else { Err(pos) }, rank: self.rank + before }
    }

    /// Goes all the way, in a tree of `len` entries.
    #[inline(always)]
    pub fn finish<const RANK: bool>(
        mut self,
        len: usize,
        mut probe: impl FnMut(&K) -> Ordering,
    ) -> Found<Pos, Pos> {
        let is_large = len > const { CACHED_BYTES / (size_of::<(K, V)>() + 1) };
        while let Some(branch) = self.at.branch() {
            let (index, hit) = self.search(&mut probe);
            if hit {
                return self.arrive::<RANK>((index, true));
            }
            // SAFETY: in a whole tree, an inner node has a child for each gap between its keys.
            unsafe { assert_unchecked(branch.inner().try_child(index).is_some()) };
            self.go_down::<RANK>(&branch, index);
            if is_large {
                self.prefetch(branch.inner().node.height() - 1);
            }
        }
        self.arrive::<false>(self.search(&mut probe))
    }
}
