//! Lending a forest's nodes to its shape.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr;

use pbds_core::Compare;

use super::shape::Items;
use crate::engine::handles::holder::Handles;
use crate::engine::pool::node::{Node, Spot};

/// The elements of the pool that is on loan for `'p`.
pub struct Loan<'p, T, C> {
    handles: &'p mut Handles<Spot<T>>,
    cmp: &'p C,
    nodes: PhantomData<Node<'p>>,
}

impl<'p, T, C> Loan<'p, T, C> {
    /// # Safety
    /// It is shown only nodes of one pool of `T`, whose elements nothing else uses meanwhile, and whose live
    /// nodes have tickets of `handles`.
    #[inline(always)]
    pub unsafe fn new(handles: &'p mut Handles<Spot<T>>, cmp: &'p C) -> Self {
        Self { handles, cmp, nodes: PhantomData }
    }
}

impl<'p, T, C: Compare<T>> Items<'p> for Loan<'p, T, C> {
    #[inline(always)]
    fn less(&self, a: Node<'p>, b: Node<'p>) -> bool {
        // SAFETY: the nodes are of the pool of `T` that is on loan, and `held` checks that each has an element.
        unsafe { self.cmp.less(Spot::<T>::of(a).held().as_ref(), Spot::<T>::of(b).held().as_ref()) }
    }

    #[inline(always)]
    fn have_handles(&self) -> bool {
        self.handles.live() > 0
    }

    #[inline]
    fn swap(&mut self, a: Node<'p>, b: Node<'p>) {
        // SAFETY: the nodes are of the pool of `T` that is on loan, and `held` checks that each has an
        // element, and so a ticket of this table.
        unsafe {
            let (a, b) = (Spot::<T>::of(a), Spot::<T>::of(b));
            ptr::swap(a.held().as_ptr(), b.held().as_ptr());
            b.ticket().set(a.ticket().replace(b.ticket().get()));
            self.handles.moved(a.ticket().get(), a);
            self.handles.moved(b.ticket().get(), b);
        }
    }
}
