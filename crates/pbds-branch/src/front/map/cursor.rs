//! Cursors. Each stands in the gap between two entries, or at an end.

use core::borrow::Borrow;
use core::fmt::{self, Debug, Formatter};
use core::ops::{Bound, Deref, DerefMut};

use pbds_core::allocator::{Allocator, Global};
use pbds_core::tags::BTreeTag;

use super::Map;
use crate::engine::select::{BranchTag, KeyOrder};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::{Caret, CaretMut};

impl<K, V, Tag: BranchTag, C, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, Tag, C, U, A> {
    /// A cursor before the first key that `bound` admits as a lower bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(1, 'a'), (5, 'e'), (9, 'i')]);
    /// let cursor = map.lower_bound(Bound::Included(&5));
    /// assert_eq!((cursor.peek_prev(), cursor.peek_next()), (Some((&1, &'a')), Some((&5, &'e'))));
    /// ```
    #[inline]
    pub fn lower_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Cursor { caret: self.store.caret::<true, Q>(&self.order, bound) }
    }

    /// A cursor after the last key that `bound` admits as an upper bound. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!(map.upper_bound(Bound::Excluded(&30)).peek_prev(), Some((&20, &'b')));
    /// ```
    #[inline]
    pub fn upper_bound<Q: ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V, Tag, U::Metadata>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        Cursor { caret: self.store.caret::<false, Q>(&self.order, bound) }
    }

    /// [`lower_bound`](Self::lower_bound), with a cursor that can change the map. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut asks = pbds_branch::TreeMap::from([(101, 5), (102, 9)]);
    /// let mut cursor = asks.lower_bound_mut(Bound::Included(&0));
    /// assert_eq!(cursor.remove_next(), Some((101, 5)));
    /// *cursor.peek_next().unwrap().1 -= 3;
    /// assert_eq!(asks[&102], 6);
    /// ```
    pub fn lower_bound_mut<Q: ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, V, Tag, U, A>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        CursorMut(RemovingCursor { caret: self.store.caret_mut::<true, Q>(&self.order, bound) })
    }

    /// [`upper_bound`](Self::upper_bound), with a cursor that can change the map. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!(map.upper_bound_mut(Bound::Included(&25)).remove_prev(), Some((20, 'b')));
    /// ```
    pub fn upper_bound_mut<Q: ?Sized>(&mut self, bound: Bound<&Q>) -> CursorMut<'_, K, V, Tag, U, A>
    where
        K: Borrow<Q>,
        C: KeyOrder<Q, Tag>,
    {
        CursorMut(RemovingCursor { caret: self.store.caret_mut::<false, Q>(&self.order, bound) })
    }
}

/// A place between two entries of a [`Map`], which moves either way in O(1), amortised.
///
/// ```
/// use core::ops::Bound;
///
/// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
/// let mut cursor = map.lower_bound(Bound::Included(&20));
/// assert_eq!((cursor.peek_prev(), cursor.next()), (Some((&10, &'a')), Some((&20, &'b'))));
/// ```
pub struct Cursor<'a, K, V, Tag: BranchTag = BTreeTag, M = ()> {
    pub(crate) caret: Caret<'a, K, V, Tag, M>,
}

impl<'a, K, V, Tag: BranchTag, M> Cursor<'a, K, V, Tag, M> {
    /// Moves past the next entry, and returns it. At the end it stays, and returns `None`. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.next(), cursor.order()), (Some((&20, &'b')), 2));
    /// ```
    #[allow(clippy::should_implement_trait)]
    #[inline]
    pub fn next(&mut self) -> Option<(&'a K, &'a V)> {
        self.caret.reach::<true, true>()
    }

    /// Moves back past the previous entry, and returns it. At the beginning it stays, and returns `None`.
    /// O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.prev(), cursor.prev()), (Some((&10, &'a')), None));
    /// ```
    #[inline]
    pub fn prev(&mut self) -> Option<(&'a K, &'a V)> {
        self.caret.reach::<false, true>()
    }

    /// The next entry. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let cursor = map.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.peek_next(), cursor.order()), (Some((&20, &'b')), 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn peek_next(&self) -> Option<(&'a K, &'a V)> {
        self.clone().next()
    }

    /// The previous entry. O(log n) at most.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let cursor = map.lower_bound(Bound::Included(&20));
    /// assert_eq!((cursor.peek_prev(), cursor.order()), (Some((&10, &'a')), 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn peek_prev(&self) -> Option<(&'a K, &'a V)> {
        self.clone().prev()
    }

    /// How many entries stand before the cursor. O(1).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// assert_eq!(map.lower_bound(Bound::Excluded(&20)).order(), 2);
    /// ```
    #[must_use]
    pub fn order(&self) -> usize {
        self.caret.rank()
    }
}

impl<K, V, Tag: BranchTag, M> Clone for Cursor<'_, K, V, Tag, M> {
    #[inline]
    fn clone(&self) -> Self {
        Self { caret: self.caret.clone() }
    }
}

impl<K, V, Tag: BranchTag, M> Debug for Cursor<'_, K, V, Tag, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("order", &self.order()).finish()
    }
}

/// A place between two entries of a [`Map`], from which the map can be changed.
///
/// It dereferences to a [`RemovingCursor`], which works with any node update and lends values as `&V`.
/// Without a node update, the moves and peeks here take the place of those, and lend `&mut V`.
///
/// ```
/// use core::ops::Bound;
///
/// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
/// let mut cursor = map.lower_bound_mut(Bound::Included(&15));
/// while cursor.remove_next().is_some() {}
/// assert_eq!(map.len(), 1);
/// ```
pub struct CursorMut<
    'a,
    K,
    V,
    Tag: BranchTag = BTreeTag,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
>(RemovingCursor<'a, K, V, Tag, U, A>);

impl<K, V, Tag: BranchTag, A: Allocator> CursorMut<'_, K, V, Tag, NoUpdate, A> {
    /// Moves past the next entry, and returns it. At the end it stays, and returns `None`. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// *cursor.next().unwrap().1 = 'z';
    /// assert_eq!(map[&20], 'z');
    /// ```
    #[allow(clippy::should_implement_trait)]
    pub fn next(&mut self) -> Option<(&K, &mut V)> {
        self.0.caret.reach_mut::<true, true>()
    }

    /// Moves back past the previous entry, and returns it; `None` at the beginning. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// *cursor.prev().unwrap().1 = 'z';
    /// assert_eq!(map[&10], 'z');
    /// ```
    pub fn prev(&mut self) -> Option<(&K, &mut V)> {
        self.0.caret.reach_mut::<false, true>()
    }

    /// The next entry. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// *cursor.peek_next().unwrap().1 = 'z';
    /// assert_eq!(map[&20], 'z');
    /// ```
    pub fn peek_next(&mut self) -> Option<(&K, &mut V)> {
        self.0.caret.reach_mut::<true, false>()
    }

    /// The previous entry. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// *cursor.peek_prev().unwrap().1 = 'z';
    /// assert_eq!(map[&10], 'z');
    /// ```
    pub fn peek_prev(&mut self) -> Option<(&K, &mut V)> {
        self.0.caret.reach_mut::<false, false>()
    }
}

impl<'a, K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Deref for CursorMut<'a, K, V, Tag, U, A> {
    type Target = RemovingCursor<'a, K, V, Tag, U, A>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> DerefMut for CursorMut<'_, K, V, Tag, U, A> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Debug for CursorMut<'_, K, V, Tag, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What a [`CursorMut`] can do on any map. The metadata follows each change.
///
/// ```
/// use core::ops::Bound;
///
/// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
/// sales.extend([(1, 10), (2, 20), (3, 30)]);
/// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
/// cursor.remove_prev();
/// assert_eq!(sales.fold_range(..), 50);
/// ```
pub struct RemovingCursor<
    'a,
    K,
    V,
    Tag: BranchTag = BTreeTag,
    U: NodeUpdate<K, V> = NoUpdate,
    A: Allocator = Global,
> {
    caret: CaretMut<'a, K, V, Tag, U, A>,
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> RemovingCursor<'_, K, V, Tag, U, A> {
    /// Moves past the next entry, and returns it. At the end it stays, and returns `None`. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
    /// assert_eq!(cursor.next(), Some((&2, &20)));
    /// ```
    #[allow(clippy::should_implement_trait)]
    pub fn next(&mut self) -> Option<(&K, &V)> {
        self.caret.reach::<true, true>()
    }

    /// Moves back past the previous entry, and returns it; `None` at the beginning. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
    /// assert_eq!(cursor.prev(), Some((&1, &10)));
    /// ```
    pub fn prev(&mut self) -> Option<(&K, &V)> {
        self.caret.reach::<false, true>()
    }

    /// The next entry. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
    /// assert_eq!(cursor.peek_next(), Some((&2, &20)));
    /// ```
    pub fn peek_next(&mut self) -> Option<(&K, &V)> {
        self.caret.reach::<true, false>()
    }

    /// The previous entry. O(1) amortised.
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
    /// assert_eq!(cursor.peek_prev(), Some((&1, &10)));
    /// ```
    pub fn peek_prev(&mut self) -> Option<(&K, &V)> {
        self.caret.reach::<false, false>()
    }

    /// Takes out the next entry. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!((cursor.remove_next(), cursor.remove_next()), (Some((20, 'b')), Some((30, 'c'))));
    /// ```
    pub fn remove_next(&mut self) -> Option<(K, V)> {
        self.caret.remove::<true>()
    }

    /// Takes out the previous entry. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let mut cursor = map.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!((cursor.remove_prev(), cursor.remove_prev()), (Some((10, 'a')), None));
    /// ```
    pub fn remove_prev(&mut self) -> Option<(K, V)> {
        self.caret.remove::<false>()
    }

    /// Calls `change` on the next entry's value, and returns what it does. The cursor stays. O(log n).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
    /// sales.extend([(1, 10), (2, 20), (3, 30)]);
    /// let mut cursor = sales.lower_bound_mut(Bound::Included(&2));
    /// cursor.update_next(|amount| *amount += 5);
    /// assert_eq!(sales.fold_range(..), 65);
    /// ```
    pub fn update_next<R>(&mut self, change: impl FnOnce(&mut V) -> R) -> Option<R> {
        self.caret.change_next(|_, value| change(value))
    }

    /// A read-only cursor at the same place. O(1).
    ///
    /// ```
    /// use core::ops::Bound;
    ///
    /// let mut map = pbds_branch::TreeMap::from([(10, 'a'), (20, 'b'), (30, 'c')]);
    /// let cursor = map.lower_bound_mut(Bound::Included(&20));
    /// assert_eq!(cursor.as_cursor().order(), 1);
    /// ```
    #[must_use]
    pub fn as_cursor(&self) -> Cursor<'_, K, V, Tag, U::Metadata> {
        Cursor { caret: self.caret.shared() }
    }
}

impl<K, V, Tag: BranchTag, U: NodeUpdate<K, V>, A: Allocator> Debug for RemovingCursor<'_, K, V, Tag, U, A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.as_cursor().fmt(f)
    }
}
