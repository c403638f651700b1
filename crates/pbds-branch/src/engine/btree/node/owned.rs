//! Who owns a node: its parent, a tree, or for a moment nobody but a handle.

use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;
use pbds_core::internal::capacity_overflow;

use super::{Children, Entries, Header, Link, Node, broken, require};
use crate::engine::btree::shape::Shape;

/// The sole handle to a node and to all below it.
pub struct NodeMut<'a> {
    pub entries: Entries<'a>,
    /// `None` in a leaf.
    pub children: Option<Children<'a>>,
}

impl<'a> NodeMut<'a> {
    /// # Safety
    /// The node has this shape, and during `'a` nothing else uses it or what is below it.
    #[inline(always)]
    pub(super) unsafe fn of(node: Node<'a>, shape: &'static Shape) -> Self {
        let children = node.inner().map(|inner| Children { inner, shape, sole: PhantomData });
        // SAFETY: the node is live and has this shape, and `Children` leaves its entries alone.
        Self { entries: unsafe { Entries::at(node.0, shape) }, children }
    }

    /// Both parts of a node that is known to be an inner one.
    #[inline(always)]
    pub fn into_inner(self) -> (Entries<'a>, Children<'a>) {
        let Some(children) = self.children else { broken() };
        (self.entries, children)
    }
}

/// Where the nodes of some trees come from. Handles that meet have the same pool.
#[derive(Clone, Copy)]
pub struct Pool<'p> {
    pub shape: &'static Shape,
    alloc: &'p dyn Allocator,
}

impl<'p> Pool<'p> {
    /// A node without entries or children, or the layout that the allocator refused.
    pub fn node(self, height: usize, capacity: usize) -> Result<Owned<'p>, Layout> {
        self.allocate(height, capacity)
    }

    /// A root for `len` entries. Programs make many small maps, so this is compiled where the shape is a constant.
    #[inline(always)]
    pub fn first_leaf(self, len: usize) -> Result<Owned<'p>, Layout> {
        self.allocate(0, self.shape.capacity_for(len))
    }

    #[inline(always)]
    fn allocate(self, height: usize, capacity: usize) -> Result<Owned<'p>, Layout> {
        require(capacity <= self.shape.capacity);
        if (height + 1) * self.shape.bits > u64::BITS as usize {
            // Its paths would not fit a word. That takes more than 2⁴⁰ entries.
            capacity_overflow();
        }
        let block = self.shape.block(height, capacity);
        let start = self.alloc.allocate(block.layout).map_err(|_| block.layout)?;
        let (capacity, children) = (capacity as u8, block.children as u32);
        // SAFETY: the block is new, and has room for the header, and in an inner node for the counts and the
        // marks, which end where the children begin.
        unsafe {
            let address = start.cast::<Header>().byte_add(block.header);
            address.write(Header {
                len: Cell::new(0),
                capacity,
                height: height as u8,
                degree: Cell::new(0),
                children,
            });
            if height > 0 {
                let keys_end = self.shape.keys + capacity as usize * self.shape.key;
                address.cast::<u8>().add(keys_end).write_bytes(0, block.children - keys_end);
            }
            Ok(Owned::at(address, self))
        }
    }

    /// Frees one block, and nothing that it holds.
    ///
    /// # Safety
    /// The node is live and from this pool, and is not used again.
    #[inline(always)]
    unsafe fn free(self, address: NonNull<Header>) {
        /// An allocator that panics here aborts the process: the tree may be in the middle of a merge.
        struct AbortOnUnwind;

        impl Drop for AbortOnUnwind {
            fn drop(&mut self) {
                panic!("the allocator panicked while it freed a node");
            }
        }

        let node = Node(address, PhantomData);
        let (block, guard) = (self.shape.block(node.height(), node.capacity()), AbortOnUnwind);
        // SAFETY: the pool's allocator lent this block with this layout, and nothing else refers to it.
        unsafe { self.alloc.deallocate(address.byte_sub(block.header).cast(), block.layout) };
        mem::forget(guard);
    }

    /// Moves the node that `link` leads to into a block of another `capacity`, with all that it holds.
    ///
    /// # Safety
    /// The link is not null, and is the sole way to a live node from this pool, to which no handle is in use.
    pub(super) unsafe fn resize(self, link: &mut Link, capacity: usize) -> Result<(), Layout> {
        // SAFETY: the link leads to a live node, which is freed only at the end.
        let (old, shape) = (unsafe { Node::at(link.unwrap_unchecked()) }, self.shape);
        require(old.len() <= capacity && old.inner().is_none_or(|inner| inner.degree() <= capacity + 1));
        let new = self.node(old.height(), capacity)?;
        // SAFETY: the new node is as high, and has room for the entries, the children and their metadata. The old one
        // gives all of them up, so only its block is freed.
        unsafe {
            let (from, to) = (old.0.cast::<u8>(), new.address.cast::<u8>());
            let (values, keys) = (old.len() * shape.value, old.len() * shape.key);
            // One copy takes both arrays, and the header between them, which is then put right.
            let header = new.address.read();
            from.sub(values).copy_to_nonoverlapping(to.sub(values), values + shape.keys + keys);
            new.address.write(Header {
                len: old.header().len.clone(),
                degree: old.header().degree.clone(),
                ..header
            });
            if let (Some(ours), Some(theirs)) = (old.inner(), new.view().inner()) {
                let (before, degree) = (Shape::counts_and_marks(old.height()), ours.degree());
                let (from, to) =
                    (ours.children.cast::<u8>().sub(before), theirs.children.cast::<u8>().sub(before));
                from.copy_to_nonoverlapping(to, before + degree * size_of::<Link>());
                if let Some(size) = shape.metadata {
                    ours.slot(shape, 0).copy_to_nonoverlapping(theirs.slot(shape, 0), degree * size);
                }
            }
            *link = Some(new.into_address());
            self.free(old.0);
        }
        Ok(())
    }
}

/// A node without a parent. Dropping it frees all below it and drops their metadata, but no entry.
pub struct Owned<'p> {
    address: NonNull<Header>,
    pool: Pool<'p>,
}

impl<'p> Owned<'p> {
    /// # Safety
    /// The node is live, came from `pool`, and has no other owner.
    #[inline]
    pub(super) unsafe fn at(address: NonNull<Header>, pool: Pool<'p>) -> Self {
        Self { address, pool }
    }

    #[inline]
    pub(super) fn into_address(self) -> NonNull<Header> {
        ManuallyDrop::new(self).address
    }

    #[inline]
    pub fn view(&self) -> Node<'_> {
        Node(self.address, PhantomData)
    }

    #[inline]
    pub fn edit(&mut self) -> NodeMut<'_> {
        // SAFETY: the node's one owner is borrowed mutably.
        unsafe { NodeMut::of(self.view(), self.pool.shape) }
    }
}

impl Drop for Owned<'_> {
    fn drop(&mut self) {
        let pool = self.pool;
        if let Some(mut children) = self.edit().children {
            for index in 0..children.len() {
                drop(children.take(index, pool));
                if pool.shape.drop_metadata.is_some() {
                    children.clear(index);
                }
            }
        }
        // SAFETY: this was the node's one owner.
        unsafe { pool.free(self.address) }
    }
}

/// A root, and the number of entries under it.
#[repr(C)]
pub struct Tree {
    root: Link,
    pub len: usize,
}

impl Tree {
    pub const EMPTY: Self = Self { root: None, len: 0 };

    #[inline(always)]
    pub fn root(&self) -> Option<Node<'_>> {
        Some(Node(self.root?, PhantomData))
    }

    /// The root of a tree that is known to have one.
    #[inline(always)]
    pub fn top(&self) -> Node<'_> {
        let Some(root) = self.root() else { broken() };
        root
    }
}

/// A tree that is borrowed for a change.
pub struct Editor<'a> {
    pub(in crate::engine::btree) tree: &'a mut Tree,
    pub pool: Pool<'a>,
}

impl<'a> Editor<'a> {
    /// # Safety
    /// The nodes of `tree` have this shape and came from `alloc`, as do those of every tree that this one meets.
    #[inline(always)]
    pub unsafe fn new(tree: &'a mut Tree, shape: &'static Shape, alloc: &'a dyn Allocator) -> Self {
        Self { tree, pool: Pool { shape, alloc } }
    }

    /// Another handle, for a call that is not inlined. This one can then stay in registers, and its shape constant.
    #[inline(always)]
    pub fn lend(&mut self) -> Editor<'_> {
        Editor { tree: self.tree, pool: self.pool }
    }

    /// The root, which exists.
    #[inline(always)]
    pub fn root(&mut self) -> NodeMut<'_> {
        // SAFETY: the tree is borrowed mutably, and its nodes have the pool's shape.
        unsafe { NodeMut::of(self.tree.top(), self.pool.shape) }
    }

    /// Moves the root, which exists, into a node of the capacity that suits `len` entries, unless it has that.
    pub fn resize_root(&mut self, len: usize) -> Result<(), Layout> {
        let capacity = self.pool.shape.capacity_for(len);
        if self.tree.top().capacity() == capacity {
            return Ok(());
        }
        // SAFETY: `top` has checked that there is a root. It came from the pool, and the tree is borrowed mutably.
        unsafe { self.pool.resize(&mut self.tree.root, capacity) }
    }

    /// Frees every node. Like the first leaf, the last is freed where its layout is nearly a constant.
    #[inline(always)]
    pub fn release(mut self) {
        match self.replace_root(None) {
            // SAFETY: the tree has given up this leaf, which came from the pool.
            Some(root) if root.view().height() == 0 => unsafe { self.pool.free(root.into_address()) },
            root => drop(root),
        }
    }

    /// Makes `root` the root, and returns the one before.
    #[inline]
    pub fn replace_root(&mut self, root: Option<Owned>) -> Option<Owned<'a>> {
        let old = mem::replace(&mut self.tree.root, root.map(Owned::into_address))?;
        // SAFETY: the tree has given its root up, which came from the pool.
        Some(unsafe { Owned::at(old, self.pool) })
    }
}
