//! Cursors. Each stands in the gap between two keys, or at an end.

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::ops::Bound;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::{Set, key_of};
use crate::engine::select::{BranchTag, KeyOrder};
use crate::front::map;
use crate::policy::update::{NoUpdate, NodeUpdate};

impl<K, Tag: BranchTag, C, U: NodeUpdate<K, ()>, A: Allocator> Set<K, Tag, C, U, A> {
    /// A cursor before the first key that `bound` admits as a lower bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([1, 5, 9]);
    /// let mut cursor = set.lower_bound(Bound::Excluded(&1));
    /// assert_eq!([cursor.next(), cursor.next(), cursor.prev()], [Some(&5), Some(&9), Some(&9)]);
    /// ```
    #[inline]
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Cursor(self.map.lower_bound(bound))
    }

    /// A cursor after the last key that `bound` admits as an upper bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!(set.upper_bound(Bound::Excluded(&30)).peek_prev(), Some(&20));
    /// ```
    #[inline]
    pub fn upper_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Cursor(self.map.upper_bound(bound))
    }

    /// [`lower_bound`](Self::lower_bound), with a cursor that can remove keys. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!(set.lower_bound_mut(Bound::Included(&15)).remove_next(), Some(20));
    /// ```
    pub fn lower_bound_mut<Q: ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, Tag, U, A>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        CursorMut(self.map.lower_bound_mut(bound))
    }

    /// [`upper_bound`](Self::upper_bound), with a cursor that can remove keys. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!(set.upper_bound_mut(Bound::Included(&25)).remove_prev(), Some(20));
    /// ```
    pub fn upper_bound_mut<Q: ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, Tag, U, A>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        CursorMut(self.map.upper_bound_mut(bound))
    }
}

/// A place between two keys of a [`Set`], which moves either way in O(1), amortised.
///
/// ```
/// use core::ops::Bound;
///
/// let set = pbds_branch::TreeSet::from([10, 20, 30]);
/// let mut cursor = set.lower_bound(Bound::Included(&20));
/// assert_eq!((cursor.peek_prev(), cursor.next()), (Some(&10), Some(&20)));
/// ```
pub struct Cursor<'a, K, Tag: BranchTag = BTreeTag, M = ()>(pub(crate) map::Cursor<'a, K, (), Tag, M>);

impl<'a, K, Tag: BranchTag, M> Cursor<'a, K, Tag, M> {
    /// Moves past the next key, and returns it. At the end it stays, and returns `None`. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.next(), cursor.order()), (Some(&20), 2));
    /// ```
    #[allow(clippy::should_implement_trait)]
    #[inline]
    pub fn next(&mut self) -> Option<&'a K> {
        self.0.next().map(key_of)
    }

    /// Moves back past the previous key, and returns it. At the beginning it stays, and returns `None`.
    /// O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.prev(), cursor.prev()), (Some(&10), None));
    /// ```
    #[inline]
    pub fn prev(&mut self) -> Option<&'a K> {
        self.0.prev().map(key_of)
    }

    /// The next key. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let cursor = set.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.peek_next(), cursor.order()), (Some(&20), 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn peek_next(&self) -> Option<&'a K> {
        self.0.peek_next().map(key_of)
    }

    /// The previous key. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let cursor = set.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.peek_prev(), cursor.order()), (Some(&10), 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn peek_prev(&self) -> Option<&'a K> {
        self.0.peek_prev().map(key_of)
    }

    /// How many keys stand before the cursor. O(1).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// assert_eq!(set.lower_bound(Bound::Excluded(&20)).order(), 2);
    /// ```
    #[must_use]
    pub fn order(&self) -> usize {
        self.0.order()
    }
}

impl<K, Tag: BranchTag, M> Clone for Cursor<'_, K, Tag, M> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, Tag: BranchTag, M> Debug for Cursor<'_, K, Tag, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A place between two keys of a [`Set`], from which keys can be removed. It moves in O(1), amortised.
///
/// ```
/// use core::ops::Bound;
///
/// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
/// let mut cursor = set.lower_bound_mut(Bound::Included(&15));
/// while cursor.remove_next().is_some() {}
/// assert_eq!(set.len(), 1);
/// ```
pub struct CursorMut<'a, K, Tag: BranchTag = BTreeTag, U: NodeUpdate<K, ()> = NoUpdate, A: Allocator = Global>(
    pub(crate) map::CursorMut<'a, K, (), Tag, U, A>,
);

impl<K, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> CursorMut<'_, K, Tag, U, A> {
    /// Moves past the next key, and returns it. At the end it stays, and returns `None`. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.next(), Some(&20));
    /// ```
    #[allow(clippy::should_implement_trait)]
    pub fn next(&mut self) -> Option<&K> {
        self.0.next().map(key_of)
    }

    /// Moves back past the previous key, and returns it. At the beginning it stays, and returns `None`.
    /// O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.prev(), Some(&10));
    /// ```
    pub fn prev(&mut self) -> Option<&K> {
        self.0.prev().map(key_of)
    }

    /// The next key. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.peek_next(), Some(&20));
    /// ```
    pub fn peek_next(&mut self) -> Option<&K> {
        self.0.peek_next().map(key_of)
    }

    /// The previous key. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.peek_prev(), Some(&10));
    /// ```
    pub fn peek_prev(&mut self) -> Option<&K> {
        self.0.peek_prev().map(key_of)
    }

    /// Takes out the next key. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!((cursor.remove_next(), cursor.remove_next()), (Some(20), Some(30)));
    /// ```
    pub fn remove_next(&mut self) -> Option<K> {
        self.0.remove_next().map(key_of)
    }

    /// Takes out the previous key. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let mut cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!((cursor.remove_prev(), cursor.remove_prev()), (Some(10), None));
    /// ```
    pub fn remove_prev(&mut self) -> Option<K> {
        self.0.remove_prev().map(key_of)
    }

    /// A read-only cursor at the same place. O(1).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut set = pbds_branch::TreeSet::from([10, 20, 30]);
    /// let cursor = set.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.as_cursor().order(), 1);
    /// ```
    #[must_use]
    pub fn as_cursor(&self) -> Cursor<'_, K, Tag, U::Metadata> {
        Cursor(self.0.as_cursor())
    }
}

impl<K, Tag: BranchTag, U: NodeUpdate<K, ()>, A: Allocator> Debug for CursorMut<'_, K, Tag, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
