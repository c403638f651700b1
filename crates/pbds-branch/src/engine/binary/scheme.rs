//! What the red-black and the splay tree do differently.

use super::link::Link;
#[cfg(test)]
use super::link::Read;
use super::shape::{Shape, Slot};

/// How a binary tree stays shallow. A link cannot outlive the call that it is given to.
///
/// # Safety
/// Each method leaves whole trees, which hold just the nodes that it names, in their order and with right
/// counts: the engine frees nodes and lends entries on that evidence. It also leaves the height logarithmic,
/// marks as stale each node whose subtree it changes, and touches no other flag of the metadata.
pub unsafe trait Scheme {
    /// The marks of a node in a tree of the least height, given the lengths of its two subtrees and whether
    /// it is on a last level that is incomplete.
    fn balanced_marks(lens: [usize; 2], overhangs: bool) -> u16;

    /// Links the new `node` into the empty `slot`.
    fn insert<'t>(tree: &mut Shape<'t>, slot: Slot<'t>, node: Link<'t>);

    /// Unlinks `node`.
    fn remove<'t>(tree: &mut Shape<'t>, node: Link<'t>);

    /// Reports a look-up that ended at `node`.
    #[inline]
    fn touch<'t>(_tree: &mut Shape<'t>, _node: Link<'t>) {}

    /// The first `rank` nodes, and the rest. Neither is empty.
    fn split(tree: Shape<'_>, rank: usize) -> (Shape<'_>, Shape<'_>);

    /// The nodes of `low`, then those of `high`. Neither is empty.
    fn concat<'t>(low: Shape<'t>, high: Shape<'t>) -> Shape<'t>;

    /// Asserts that the marks are right, and that the tree is as shallow as the scheme promises.
    #[cfg(test)]
    fn check(tree: Shape<'_, Read>);
}
