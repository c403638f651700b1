//! The methods that only the trie's map has.

use core::fmt::{self, Debug, Formatter};
use core::ops::Range;

use pbds_core::allocator::{Allocator, Global};
use pbds_core::internal::forward_iterator;
use pbds_core::tags::PatTrieTag;

use crate::front::map::{Iter, IterMut, Map};
use crate::policy::access::{Bytes, KeyAccess};
use crate::policy::update::{NoUpdate, NodeUpdate};
use crate::store::Lineage;

impl<K, V, X> Map<K, V, PatTrieTag, X> {
    /// An empty trie whose keys `access` spells. O(1).
    ///
    /// ```
    /// use pbds_branch::{TrieMap, trie::KeyAccess};
    ///
    /// struct Caseless;
    /// impl KeyAccess<&str> for Caseless {
    ///     fn len(&self, key: &&str) -> usize { key.len() }
    ///     fn symbol(&self, key: &&str, at: usize) -> u8 { key.as_bytes()[at].to_ascii_lowercase() }
    /// }
    ///
    /// let mut headers = TrieMap::with_access(Caseless);
    /// headers.insert("Host", "example.com");
    /// assert_eq!(headers.get(&"HOST"), Some(&"example.com"));
    /// ```
    pub const fn with_access(access: X) -> Self {
        Self::with_policies(access, NoUpdate, Global)
    }
}

/// A prefix may be of any type that the [`KeyAccess`] spells, such as bytes for `String` keys. In the costs,
/// k is its length, or that of a key that starts with it.
///
/// # Panics
/// With [`Bytes`], if the types of the prefix and of the keys leave it open what is meant. Its page says when.
impl<K, V, X, U: NodeUpdate<K, V>, A: Allocator> Map<K, V, PatTrieTag, X, U, A> {
    /// The policy that spells the keys. O(1).
    ///
    /// ```
    /// use pbds_branch::{TrieMap, trie::KeyAccess};
    ///
    /// assert_eq!(TrieMap::from([("né", 1)]).key_access().len("né"), 3);
    /// ```
    #[doc(alias = "get_access_traits")]
    pub fn key_access(&self) -> &X {
        &self.order
    }

    /// The entries whose keys start with `prefix`, in order. O(k), and then as [`iter`](Self::iter).
    ///
    /// ```
    /// let sizes = pbds_branch::TrieMap::from([("src/a.rs", 10), ("src/b.rs", 20), ("target", 900)]);
    /// let mut sources = sizes.prefix_range("src/");
    /// assert_eq!((sources.len(), sources.next_back()), (2, Some((&"src/b.rs", &20))));
    /// ```
    pub fn prefix_range<P: ?Sized>(&self, prefix: &P) -> Iter<'_, K, V, PatTrieTag, U::Metadata>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.range_by_order(self.order_of_prefix(prefix))
    }

    /// The positions of the keys that start with `prefix`, for the `_by_order` methods; `0..0` if there is
    /// no such key. O(k).
    ///
    /// ```
    /// let map = pbds_branch::TrieMap::from([("an", 1), ("be", 2), ("bee", 3), ("by", 4)]);
    /// assert_eq!((map.order_of_prefix("be"), map.order_of_prefix("c")), (1..3, 0..0));
    /// ```
    #[must_use]
    pub fn order_of_prefix<P: ?Sized>(&self, prefix: &P) -> Range<usize>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        let ranks = self.store.prefix_ranks::<true, X, P>(&self.order, prefix);
        if ranks.is_empty() { 0..0 } else { ranks }
    }

    /// How many keys start with `prefix`. O(k), however many they are.
    ///
    /// ```
    /// let sizes = pbds_branch::TrieMap::from([("src/a.rs", 10), ("src/b.rs", 20), ("target", 900)]);
    /// assert_eq!((sizes.count_prefix("src/"), sizes.count_prefix("docs/")), (2, 0));
    /// ```
    #[must_use]
    pub fn count_prefix<P: ?Sized>(&self, prefix: &P) -> usize
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.store.prefix_ranks::<false, X, P>(&self.order, prefix).len()
    }

    /// The fold of the entries whose keys start with `prefix`; the identity if there is none. O(k), with
    /// one combine, or at most 16 where the entries share a leaf.
    ///
    /// ```
    /// let mut sizes = pbds_branch::TrieMap::with_update(pbds_branch::trie::Sum);
    /// sizes.extend([("src/a.rs", 10), ("src/b.rs", 20), ("target", 900)]);
    /// assert_eq!(sizes.fold_prefix("src/"), 30);
    /// ```
    #[must_use]
    pub fn fold_prefix<P: ?Sized>(&self, prefix: &P) -> U::Metadata
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.fold_range_by_order(self.order_of_prefix(prefix))
    }

    /// The entries whose keys `key` starts with, shortest first; an equal key comes last. O(k) for all.
    ///
    /// ```
    /// let rules = pbds_branch::TrieMap::from([("/", "read"), ("/home/", "write"), ("/tmp/", "all")]);
    /// assert!(rules.prefixes_of("/home/ada").map(|(_, rule)| rule).eq(&["read", "write"]));
    /// ```
    pub fn prefixes_of<'a: 'k, 'k, P: ?Sized>(
        &'a self,
        key: &'k P,
    ) -> Prefixes<'a, 'k, K, V, P, X, U::Metadata>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        Prefixes { inner: self.store.lineage(&self.order, key) }
    }

    /// The entry of the longest key that `key` starts with, which may be `key` itself. O(k).
    ///
    /// ```
    /// let routes = pbds_branch::TrieMap::from([(vec![10], "core"), (vec![10, 1], "lab")]);
    /// assert_eq!(routes.longest_prefix_of(&[10, 1, 0, 7]), Some((&vec![10, 1], &"lab")));
    /// ```
    #[must_use]
    pub fn longest_prefix_of<P: ?Sized>(&self, key: &P) -> Option<(&K, &V)>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.prefixes_of(key).last()
    }

    /// Cuts out the entries whose keys start with `prefix`, and returns them in a trie with clones of the
    /// policies. O(k); where the allocator is not zero-sized, the m entries move in O(m).
    ///
    /// ```
    /// let mut sizes = pbds_branch::TrieMap::from([("src/a.rs", 10), ("target/a", 900), ("target/b", 70)]);
    /// assert_eq!((sizes.remove_prefix("target/").len(), sizes.len()), (2, 1));
    /// ```
    pub fn remove_prefix<P: ?Sized>(&mut self, prefix: &P) -> Self
    where
        X: KeyAccess<K> + KeyAccess<P> + Clone,
        U: Clone,
        A: Clone,
    {
        self.remove_range_by_order(self.order_of_prefix(prefix))
    }
}

impl<K, V, X, A: Allocator> Map<K, V, PatTrieTag, X, NoUpdate, A> {
    /// [`prefix_range`](Self::prefix_range), with the values to change. O(k), and then as [`iter`](Self::iter).
    ///
    /// ```
    /// let mut sizes = pbds_branch::TrieMap::from([("src/a.rs", 10), ("src/b.rs", 20), ("target", 900)]);
    /// sizes.prefix_range_mut("src/").for_each(|(_, size)| *size += 1);
    /// assert!(sizes.values().eq(&[11, 21, 900]));
    /// ```
    pub fn prefix_range_mut<P: ?Sized>(&mut self, prefix: &P) -> IterMut<'_, K, V, PatTrieTag>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        IterMut { inner: self.store.prefix_walk_mut(&self.order, prefix) }
    }

    /// [`longest_prefix_of`](Self::longest_prefix_of), with the value to change. O(k).
    ///
    /// ```
    /// let mut hits = pbds_branch::TrieMap::from([("/", 0), ("/home/", 0)]);
    /// if let Some((_, count)) = hits.longest_prefix_of_mut("/home/ada") {
    ///     *count += 1;
    /// }
    /// assert_eq!((hits["/"], hits["/home/"]), (0, 1));
    /// ```
    #[must_use]
    pub fn longest_prefix_of_mut<P: ?Sized>(&mut self, key: &P) -> Option<(&K, &mut V)>
    where
        X: KeyAccess<K> + KeyAccess<P>,
    {
        self.store.longest_prefix_mut(&self.order, key)
    }
}

/// The entries of a trie whose keys another key starts with, shortest first, from [`Map::prefixes_of`].
///
/// It borrows the trie for `'a`, and the key, a `P`, for `'k`. `M` is the trie's metadata.
///
/// ```
/// let rules = pbds_branch::TrieMap::from([("/", "read"), ("/home/", "write")]);
/// let mut found: pbds_branch::trie::Prefixes<_, _, str> = rules.prefixes_of("/home/ada");
/// assert_eq!((found.next(), found.count()), (Some((&"/", &"read")), 1));
/// ```
#[must_use = "iterators are lazy"]
pub struct Prefixes<'a, 'k, K, V, P: ?Sized, X = Bytes, M = ()> {
    pub(super) inner: Lineage<'a, 'k, K, V, M, X, P>,
}

forward_iterator!(
    ['a, K, V, P: ?Sized, X: KeyAccess<K> + KeyAccess<P>, M] Prefixes<'a, '_, K, V, P, X, M>
        => (&'a K, &'a V), |entry| entry;
);

impl<K, V, P: ?Sized, X, M> Clone for Prefixes<'_, '_, K, V, P, X, M> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone() }
    }
}

impl<K: Debug, V: Debug, P: ?Sized, X: KeyAccess<K> + KeyAccess<P>, M> Debug
    for Prefixes<'_, '_, K, V, P, X, M>
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
