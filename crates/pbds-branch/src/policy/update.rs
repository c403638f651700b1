//! The node-update policy, and the updates that ship.

use core::ops::Add;

/// Metadata that a tree or a trie keeps for every subtree: the fold of its entries, in key order.
///
/// It answers `fold_range` and `fold_partition_point` with O(log n) calls, and guides queries of your
/// own through the node view, `root()`. In a set, `V` is `()`.
///
/// ```
/// use pbds_branch::{TreeMap, tree::NodeUpdate};
///
/// /// The money that it takes to buy a range of price levels.
/// struct Cost;
/// impl NodeUpdate<u64, u64> for Cost {
///     type Metadata = u64;
///     fn identity(&self) -> u64 { 0 }
///     fn of(&self, price: &u64, quantity: &u64) -> u64 { price * quantity }
///     fn combine(&self, left: &u64, right: &u64) -> u64 { left + right }
/// }
///
/// let mut asks = TreeMap::with_update(Cost);
/// asks.extend([(101, 5), (102, 1), (110, 7)]);
/// assert_eq!(asks.fold_range(..=102), 607);
/// ```
///
/// # If it panics
/// The change to the entries has been made by then, and the metadata above them is marked as stale
/// until the next change repairs it. Meanwhile the folds stay right but visit every entry of their
/// range, `Node::try_metadata` gives `None` for the stale nodes, and `Node::metadata` panics on them. What
/// the interrupted call was about to return, an entry or the half of a split, is dropped. Without the `std`
/// feature, an update that panics while another panic unwinds through a change aborts the process.
#[doc(alias = "Node_Update")]
pub trait NodeUpdate<K, V> {
    /// What is kept for a subtree.
    #[doc(alias = "metadata_type")]
    type Metadata: Clone;

    /// The fold of no entries. Combining with it changes nothing.
    fn identity(&self) -> Self::Metadata;

    /// The fold of one entry.
    fn of(&self, key: &K, value: &V) -> Self::Metadata;

    /// The fold of two neighbouring runs of entries. It must be associative, and need not commute.
    fn combine(&self, left: &Self::Metadata, right: &Self::Metadata) -> Self::Metadata;
}

/// No metadata, at no cost. Only a map with this policy hands out a bare `&mut V`.
///
/// ```compile_fail,E0599
/// let mut sums = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
/// sums.insert(1, 10);
/// *sums.get_mut(&1).unwrap() += 1; // Use `update`, which repairs the sums.
/// ```
#[doc(alias = "null_node_update")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NoUpdate;

impl<K, V> NodeUpdate<K, V> for NoUpdate {
    type Metadata = ();
    fn identity(&self) {}
    fn of(&self, _: &K, _: &V) {}
    fn combine(&self, _: &(), _: &()) {}
}

/// The sum of the values, with `V::default()` as zero.
///
/// It adds with `+`, so an integer sum that overflows panics where overflow checks are on (see
/// [`NodeUpdate`] for what that leaves) and wraps where they are off. That goes for the sum of any run of
/// entries, not only those you ask for. Values of [`Wrapping`](core::num::Wrapping) wrap in every build.
/// The grouping follows the shape of the tree, so a floating-point sum can differ in its last bits.
///
/// ```
/// let mut sales = pbds_branch::TreeMap::with_update(pbds_branch::tree::Sum);
/// sales.extend([(1, 10), (2, 20), (3, 30)]);
/// assert_eq!((sales.fold_range(2..), sales.fold_range(9..)), (50, 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum;

impl<K, V: Clone + Default + Add<Output = V>> NodeUpdate<K, V> for Sum {
    type Metadata = V;

    #[inline]
    fn identity(&self) -> V {
        V::default()
    }

    #[inline]
    fn of(&self, _: &K, value: &V) -> V {
        value.clone()
    }

    #[inline]
    fn combine(&self, left: &V, right: &V) -> V {
        left.clone() + right.clone()
    }
}

macro_rules! extreme {
    ($(#[$doc:meta])* $name:ident, $pick:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name;

        impl<K, V: Clone + Ord> NodeUpdate<K, V> for $name {
            type Metadata = Option<V>;

            #[inline]
            fn identity(&self) -> Option<V> {
                None
            }

            #[inline]
            fn of(&self, _: &K, value: &V) -> Option<V> {
                Some(value.clone())
            }

            #[inline]
            fn combine(&self, left: &Option<V>, right: &Option<V>) -> Option<V> {
                match (left, right) {
                    (Some(left), Some(right)) => Some(left.$pick(right).clone()),
                    (only, None) | (None, only) => only.clone(),
                }
            }
        }
    };
}

extreme! {
    /// The least value, the first of several equal ones; `None` for no entries.
    ///
    /// ```
    /// let mut prices = pbds_branch::TreeMap::with_update(pbds_branch::tree::Min);
    /// prices.extend([(1, 30), (2, 10), (3, 20)]);
    /// assert_eq!((prices.fold_range(..3), prices.fold_range(9..)), (Some(10), None));
    /// ```
    Min, min
}
extreme! {
    /// The greatest value, the last of several equal ones; `None` for no entries.
    ///
    /// ```
    /// let mut prices = pbds_branch::TreeMap::with_update(pbds_branch::tree::Max);
    /// prices.extend([(1, 30), (2, 10), (3, 20)]);
    /// assert_eq!((prices.fold_range(..3), prices.fold_range(9..)), (Some(30), None));
    /// ```
    Max, max
}
