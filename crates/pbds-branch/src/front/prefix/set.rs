//! The methods that only the trie's set has.

use core::fmt::{self, Debug, Formatter};
use core::ops::Range;

use pbds_core::allocator::Allocator;
use pbds_core::internal::forward_iterator;
use pbds_core::tags::PatTrieTag;

use crate::front::map::Map;
use crate::front::set::{Iter, Set};
use crate::policy::access::{Bytes, KeyAccess};
use crate::policy::update::NodeUpdate;
use crate::store::Lineage;

impl<K, X> Set<K, PatTrieTag, X> {
    /// An empty trie whose keys `access` spells. O(1).
    ///
    /// ```
    /// use pbds_branch::{TrieSet, trie::KeyAccess};
    ///
    /// struct Descending;
    /// impl KeyAccess<u8> for Descending {
    ///     fn len(&self, _: &u8) -> usize { 1 }
    ///     fn symbol(&self, key: &u8, _: usize) -> u8 { !key }
    /// }
    ///
    /// let mut set = TrieSet::with_access(Descending);
    /// set.extend([1, 3, 2]);
    /// assert!(set.iter().eq(&[3, 2, 1]));
    /// ```
    pub const fn with_access(access: X) -> Self {
        Self { map: Map::with_access(access) }
    }
}

/// A prefix may be of any type that the [`KeyAccess`] spells, such as bytes for `String` keys. In the costs,
/// k is its length, or that of a key that starts with it.
///
/// # Panics
/// With [`Bytes`], if the types of the prefix and of the keys leave it open what is meant. Its page says when.
impl<K, X, U: NodeUpdate<K, ()>, A: Allocator> Set<K, PatTrieTag, X, U, A> {
    /// The policy that spells the keys. O(1).
    ///
    /// ```
    /// use pbds_branch::{TrieSet, trie::KeyAccess};
    ///
    /// assert_eq!(TrieSet::from(["né"]).key_access().len("né"), 3);
    /// ```
    #[doc(alias = "get_access_traits")]
    pub fn key_access(&self) -> &X {
        self.map.key_access()
    }

    /// The keys that start with `prefix`, in order. O(k), and then as [`iter`](Self::iter).
    ///
    /// ```
    /// let words = pbds_branch::TrieSet::from(["tea", "team", "ten", "to"]);
    /// assert!(words.prefix_range("te").rev().eq(&["ten", "team", "tea"]));
    /// ```
    pub fn prefix_range<P: ?Sized>(&self, prefix: &P) -> Iter<'_, K, PatTrieTag, U::Metadata>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.range_by_order(self.order_of_prefix(prefix))
    }

    /// The positions of the keys that start with `prefix`, for the `_by_order` methods; `0..0` if there is
    /// no such key. O(k).
    ///
    /// ```
    /// let words = pbds_branch::TrieSet::from(["an", "be", "bee", "by"]);
    /// assert_eq!((words.order_of_prefix("be"), words.order_of_prefix("c")), (1..3, 0..0));
    /// ```
    #[must_use]
    pub fn order_of_prefix<P: ?Sized>(&self, prefix: &P) -> Range<usize>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.map.order_of_prefix(prefix)
    }

    /// How many keys start with `prefix`. O(k), however many they are.
    ///
    /// ```
    /// let words = pbds_branch::TrieSet::from(["élan", "ère", "eau"].map(String::from));
    /// assert_eq!(words.count_prefix("é"), 1);
    /// assert_eq!(words.count_prefix(b"\xc3"), 2); // The first byte of both é and è.
    /// ```
    #[must_use]
    pub fn count_prefix<P: ?Sized>(&self, prefix: &P) -> usize
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.map.count_prefix(prefix)
    }

    /// The fold of the keys that start with `prefix`; the identity if there is none. O(k), with one
    /// combine, or at most 16 where the keys share a leaf.
    ///
    /// ```
    /// use pbds_branch::{TrieSet, trie::NodeUpdate};
    ///
    /// struct Longest;
    /// impl NodeUpdate<&str, ()> for Longest {
    ///     type Metadata = usize;
    ///     fn identity(&self) -> usize { 0 }
    ///     fn of(&self, word: &&str, _: &()) -> usize { word.len() }
    ///     fn combine(&self, left: &usize, right: &usize) -> usize { *left.max(right) }
    /// }
    ///
    /// let mut words = TrieSet::with_update(Longest);
    /// words.extend(["tea", "team", "tomorrow"]);
    /// assert_eq!(words.fold_prefix("te"), 4);
    /// ```
    #[must_use]
    pub fn fold_prefix<P: ?Sized>(&self, prefix: &P) -> U::Metadata
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.map.fold_prefix(prefix)
    }

    /// The keys that `key` starts with, shortest first; an equal key comes last. O(k) for all.
    ///
    /// ```
    /// let words = pbds_branch::TrieSet::from(["a", "an", "and", "ant"]);
    /// assert!(words.prefixes_of("antenna").eq(&["a", "an", "ant"]));
    /// ```
    pub fn prefixes_of<'a: 'k, 'k, P: ?Sized>(
        &'a self,
        key: &'k P,
    ) -> PrefixKeys<'a, 'k, K, P, X, U::Metadata>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        PrefixKeys { inner: self.map.prefixes_of(key).inner }
    }

    /// The longest key that `key` starts with, which may be `key` itself. O(k).
    ///
    /// ```
    /// let words = pbds_branch::TrieSet::from(["a", "an", "and"]);
    /// assert_eq!((words.longest_prefix_of("ant"), words.longest_prefix_of("be")), (Some(&"an"), None));
    /// ```
    #[must_use]
    pub fn longest_prefix_of<P: ?Sized>(&self, key: &P) -> Option<&K>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.prefixes_of(key).last()
    }

    /// Cuts out the keys that start with `prefix`, and returns them in a trie with clones of the policies.
    /// O(k); where the allocator is not zero-sized, the m keys move in O(m).
    ///
    /// ```
    /// let mut words = pbds_branch::TrieSet::from(["tea", "team", "to"]);
    /// assert!(words.remove_prefix("te").iter().eq(&["tea", "team"]) && words.len() == 1);
    /// ```
    pub fn remove_prefix<P: ?Sized>(&mut self, prefix: &P) -> Self
    where
        X: KeyAccess<K> + KeyAccess<P> + Clone,
        U: Clone,
        A: Clone,
    {
        Self { map: self.map.remove_prefix(prefix) }
    }
}

/// The keys of a trie that another key starts with, shortest first, from [`Set::prefixes_of`].
///
/// It borrows the trie for `'a`, and the key, a `P`, for `'k`. `M` is the trie's metadata.
///
/// ```
/// let words = pbds_branch::TrieSet::from(["a", "an", "and"]);
/// let mut found: pbds_branch::trie::PrefixKeys<_, str> = words.prefixes_of("ant");
/// assert_eq!((found.next(), found.count()), (Some(&"a"), 1));
/// ```
#[must_use = "iterators are lazy"]
pub struct PrefixKeys<'a, 'k, K, P: ?Sized, X = Bytes, M = ()> {
    inner: Lineage<'a, 'k, K, (), M, X, P>,
}

forward_iterator!(
    ['a, K, P: ?Sized, X: KeyAccess<K> + KeyAccess<P>, M] PrefixKeys<'a, '_, K, P, X, M> => &'a K, |(key, _)| key;
);

impl<K, P: ?Sized, X, M> Clone for PrefixKeys<'_, '_, K, P, X, M> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<K: Debug, P: ?Sized, X: KeyAccess<K> + KeyAccess<P>, M> Debug for PrefixKeys<'_, '_, K, P, X, M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
