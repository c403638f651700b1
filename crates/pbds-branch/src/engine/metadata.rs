//! The metadata of one node, and whether it can be trusted.

/// Whether engines store and repair an `M`. A plain zero-sized type carries no information, so they do
/// not, which is what makes `NoUpdate` free.
pub const fn is_tracked<M>() -> bool {
    size_of::<M>() != 0 || core::mem::needs_drop::<M>()
}

/// Metadata that can be marked as stale without running its `Drop`, which is user code.
#[derive(Debug)]
pub struct Cached<M> {
    value: Option<M>,
    fresh: bool,
}

impl<M> Cached<M> {
    pub const STALE: Self = Self { value: None, fresh: false };

    #[inline]
    pub fn get(&self) -> Option<&M> {
        self.value.as_ref().filter(|_| self.fresh)
    }

    #[inline]
    pub fn is_fresh(&self) -> bool {
        self.fresh
    }

    #[inline]
    pub fn invalidate(&mut self) {
        self.fresh = false;
    }

    /// Marks it as stale and drops the value, after which it can be forgotten without a leak.
    #[inline]
    pub fn clear(&mut self) {
        self.fresh = false;
        if core::mem::needs_drop::<M>() {
            drop(self.value.take());
        }
    }

    /// Stores `value`, and only then drops the old one.
    #[inline]
    pub fn set(&mut self, value: M) {
        drop(core::mem::replace(self, Self { value: Some(value), fresh: true }));
    }
}
