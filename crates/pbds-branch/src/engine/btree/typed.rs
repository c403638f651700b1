//! A node as the keys, the values and the metadata that it holds.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::needs_drop;
use core::ptr::NonNull;
use core::slice;

use super::node::{Header, Inner, Node};
use super::shape::Shape;
use crate::engine::RawEntry;

/// A node of a tree of these types, whose entries are all there and are not borrowed mutably during `'a`.
pub struct Typed<'a, K, V, M, const W: usize>(Node<'a>, PhantomData<&'a (K, V, M)>);

impl<K, V, M, const W: usize> Clone for Typed<'_, K, V, M, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V, M, const W: usize> Copy for Typed<'_, K, V, M, W> {}

impl<'a, K, V, M, const W: usize> Typed<'a, K, V, M, W> {
    pub const SHAPE: &'static Shape = &Shape::of::<K, V, M>(W);

    /// # Safety
    /// `node` is as the type says, and so is all below it.
    #[inline(always)]
    pub unsafe fn new(node: Node<'a>) -> Self {
        Self(node, PhantomData)
    }

    /// Entry `index` of the node at `address`, whatever state it is in.
    ///
    /// # Safety
    /// The node is live and of these types, and `index` is below its capacity.
    #[inline(always)]
    pub unsafe fn entry(address: NonNull<Header>, index: usize) -> RawEntry<K, V> {
        // SAFETY: the keys lie after the header and the values before it, in one block.
        unsafe { (address.byte_add(Self::SHAPE.keys).cast().add(index), address.cast().sub(index + 1)) }
    }

    #[inline(always)]
    pub fn node(self) -> Node<'a> {
        self.0
    }

    #[inline(always)]
    pub fn keys(self) -> &'a [K] {
        // SAFETY: the first `len` keys are there, and nothing changes them during `'a`.
        unsafe {
            slice::from_raw_parts(self.0.address().as_ptr().byte_add(Self::SHAPE.keys).cast(), self.0.len())
        }
    }

    /// The values, from the last to the first.
    #[inline(always)]
    pub fn values(self) -> &'a [V] {
        let len = self.0.len();
        // SAFETY: the first `len` values end at the header, and nothing changes them during `'a`.
        unsafe { slice::from_raw_parts(self.0.address().as_ptr().cast::<V>().sub(len), len) }
    }

    #[inline(always)]
    pub fn branch(self) -> Option<Branch<'a, K, V, M, W>> {
        Some(Branch(self.0.inner()?, PhantomData))
    }
}

/// A [`Typed`] node that has children.
pub struct Branch<'a, K, V, M, const W: usize>(Inner<'a>, PhantomData<&'a (K, V, M)>);

impl<'a, K, V, M, const W: usize> Branch<'a, K, V, M, W> {
    #[inline(always)]
    pub fn inner(&self) -> Inner<'a> {
        self.0
    }

    #[inline(always)]
    pub fn child(&self, index: usize) -> Typed<'a, K, V, M, W> {
        Typed(self.0.child(index), PhantomData)
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> *mut M {
        self.0.slot(Typed::<K, V, M, W>::SHAPE, index).cast()
    }

    /// A bit for each child whose metadata is fresh.
    #[inline(always)]
    pub fn fresh(&self) -> u64 {
        self.0.marks().fresh.get()
    }

    /// The metadata of child `index`, unless it is stale.
    #[inline(always)]
    pub fn metadata(&self, index: usize) -> Option<&'a M> {
        // SAFETY: a fresh slot holds metadata, and is not written until a change has made it stale.
        (index < 64 && self.fresh() >> index & 1 == 1).then(|| unsafe { &*self.slot(index) })
    }

    /// The metadata of all the children, none of which is stale.
    #[inline(always)]
    pub fn all_metadata(&self) -> &'a [M] {
        let degree = self.0.degree();
        assert!(self.fresh().trailing_ones() as usize >= degree, "a child is stale");
        // SAFETY: fresh slots hold metadata, and are not written until a change has made them stale.
        unsafe { slice::from_raw_parts(self.slot(0), degree) }
    }

    /// Gives the stale child `index` its metadata, and only then drops the old.
    ///
    /// # Safety
    /// The metadata is tracked, that child exists and is stale, and the tree is borrowed mutably.
    #[inline(always)]
    pub unsafe fn refresh(&self, index: usize, metadata: M) {
        let (marks, bit) = (self.0.marks(), 1 << index);
        // SAFETY: the slot exists and is not borrowed, and its `held` bit says whether it holds metadata.
        let _old = unsafe {
            let old = (needs_drop::<M>() && marks.held.get() & bit != 0).then(|| self.slot(index).read());
            self.slot(index).write(metadata);
            old
        };
        marks.held.set(marks.held.get() | bit);
        marks.fresh.set(marks.fresh.get() | bit);
    }
}
