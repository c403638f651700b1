//! What the nodes of one type of tree look like.
//!
//! ```text
//! leaf:   values, backwards | header | keys
//! inner:  values, backwards | header | keys | counts | marks | children | if tracked: their metadata
//! ```
//!
//! A node's address is that of its header. Both arrays of entries grow away from it, so no entry's offset
//! depends on the capacity, and a root can be as small as its contents allow.

use core::alloc::Layout;
use core::mem::needs_drop;
use core::ptr::NonNull;

use super::counts::{Packed, Plain};
use crate::engine::is_tracked;

/// The size of a node's header, and of an inner node's marks.
pub const HEADER: usize = 8;
pub const MARKS: usize = 16;

/// The sizes of a tree's types, which are all that moving its entries takes. So the code that does is not
/// generic, and is compiled once.
pub struct Shape {
    pub key: usize,
    pub value: usize,
    /// Where the keys begin.
    pub keys: usize,
    /// The alignment of a block, and of a header in it.
    align: usize,
    /// The size of the metadata, if it is tracked.
    pub metadata: Option<usize>,
    pub drop_metadata: Option<unsafe fn(NonNull<u8>)>,
    /// A node has at most 2 to this power children.
    pub bits: usize,
    /// The most entries of a node. Only a root, or a [short](Self::short) leaf, has room for fewer.
    pub capacity: usize,
    /// The fewest entries of a node that is not the root.
    pub least: usize,
    /// Where a search goes on from the keys of a full leaf and of its parent: to the values, or to the children.
    /// Of a choice between two constants, the compiler would make one for every line that is prefetched.
    pub after_keys: [isize; 2],
}

/// Where the parts of one node are.
pub struct Block {
    pub layout: Layout,
    /// From the start of the block.
    pub header: usize,
    /// From the header. It means nothing in a leaf.
    pub children: usize,
}

impl Shape {
    /// A node has at most `widest` children, a power of two. A search loads all the keys, an insertion shifts
    /// half the entries, and a repair folds all of them, so each of those is kept to a budget. That for
    /// the shift is larger in a narrow node, which splits more often.
    #[allow(unsafe_code)]
    pub const fn of<K, V, M>(widest: usize) -> Self {
        let mut fan = if is_tracked::<M>() && widest > 32 { 32 } else { widest };
        while fan > 8
            && (size_of::<K>() > 1024 / fan
                || size_of::<(K, V)>() > (128 << 10) / (fan * fan)
                || size_of::<M>() > 512 / fan)
        {
            fan /= 2;
        }
        let fits = size_of::<(K, V, M)>() + align_of::<(K, V, M)>() < i32::MAX as usize / (2 * fan);
        assert!(fits, "the entries are too large for a B-tree node");
        // SAFETY: only a slot that holds an `M`, and has given it up, is passed to `drop_metadata`.
        let drop: unsafe fn(NonNull<u8>) = |slot| unsafe { slot.cast::<M>().drop_in_place() };
        let mut shape = Self {
            key: size_of::<K>(),
            value: size_of::<V>(),
            keys: HEADER.next_multiple_of(align_of::<K>()),
            align: align_of::<(K, V, M, Packed, Plain)>(),
            metadata: if is_tracked::<M>() { Some(size_of::<M>()) } else { None },
            drop_metadata: if needs_drop::<M>() { Some(drop) } else { None },
            bits: fan.ilog2() as usize,
            capacity: fan - 1,
            // Wide nodes may fall below half, so that a pair that was just evened out takes many removals to
            // need it again.
            least: if fan > 8 { fan * 3 / 8 - 1 } else { fan / 2 - 1 },
            after_keys: [-((fan * size_of::<V>()) as isize); 2],
        };
        shape.after_keys[1] = shape.children(1, fan - 1) as isize;
        shape
    }

    /// The least capacity of a leaf that is not the root. Two that are too much for one such can be evened out.
    #[inline]
    pub fn short(&self) -> usize {
        2 * self.least + 1
    }

    /// Whether a tree of `len` entries has so few nodes that the spare room in one is much of its memory.
    #[inline]
    pub fn is_small(&self, len: usize) -> bool {
        len < 8 * self.capacity
    }

    /// The capacity of a root that is to hold `len` entries. It grows from a few.
    #[inline(always)]
    pub fn capacity_for(&self, len: usize) -> usize {
        let step = match len {
            0 | 1 if self.capacity <= 7 => 1,
            2 | 3 if self.capacity <= 7 => 3,
            0..=7 => 7,
            8..=11 => 11,
            12..=23 => 23,
            24..=47 => 47,
            _ => self.capacity,
        };
        if step < self.capacity { step } else { self.capacity }
    }

    /// `size`, rounded up to the alignment.
    #[inline]
    const fn pad(&self, size: usize) -> usize {
        (size + self.align - 1) & !(self.align - 1)
    }

    /// The bytes just before the children of an inner node.
    #[inline]
    pub const fn counts_and_marks(height: usize) -> usize {
        MARKS + if height <= Packed::HIGHEST { size_of::<Packed>() } else { size_of::<Plain>() }
    }

    /// Where the children of an inner node begin.
    #[inline]
    pub const fn children(&self, height: usize, capacity: usize) -> usize {
        self.pad(self.keys + capacity * self.key + Self::counts_and_marks(height))
    }

    /// How far the metadata of an inner node lies after its children.
    #[inline]
    pub const fn slots(&self, capacity: usize) -> usize {
        self.pad((capacity + 1) * size_of::<usize>())
    }

    #[inline(always)]
    pub fn block(&self, height: usize, capacity: usize) -> Block {
        let (header, children) = (self.pad(capacity * self.value), self.children(height, capacity));
        let end = match height {
            0 => self.keys + capacity * self.key,
            _ => children + self.slots(capacity) + (capacity + 1) * self.metadata.unwrap_or(0),
        };
        Block {
            layout: Layout::from_size_align(header + end, self.align).expect("a node fits"),
            header,
            children,
        }
    }
}
