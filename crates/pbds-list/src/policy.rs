//! Where `find` moves a key.

/// Where `find` moves the key that it has found.
///
/// ```
/// use pbds_list::{ListSet, list::UpdatePolicy};
///
/// /// Moves a key half way to the front.
/// struct Halfway;
/// impl UpdatePolicy for Halfway {
///     type Metadata = ();
///     fn new_position(&mut self, position: usize, _: &mut ()) -> usize {
///         position / 2
///     }
/// }
/// let mut letters = ListSet::with_policy(Halfway);
/// letters.extend("edcba".chars());
/// letters.find(&'e');
/// assert_eq!(letters.iter().collect::<String>(), "abecd");
/// ```
#[doc(alias = "Update_Policy")]
pub trait UpdatePolicy {
    /// What the list keeps beside each key. A new key starts with the default.
    type Metadata: Default;

    /// The position for the key that was found at `position`, counted from 0 at the front. A key never moves
    /// back: a greater result leaves it where it is.
    fn new_position(&mut self, position: usize, metadata: &mut Self::Metadata) -> usize;

    /// Whether the answer is always 0, so that a search may move the keys as it passes them.
    #[doc(hidden)]
    const ALWAYS_FRONT: bool = false;
}

/// Moves a found key to the front: the default. It adapts at once, and over any run of look-ups makes at
/// most twice the comparisons of the best possible list.
///
/// ```
/// let mut set = pbds_list::ListSet::from([3, 2, 1]);
/// set.find(&3);
/// assert!(set.iter().eq(&[3, 1, 2]));
/// ```
#[doc(alias = "lu_move_to_front_policy")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MoveToFront;

/// Moves a found key one step forward. It adapts slowly, and settles near the order of popularity.
///
/// ```
/// let mut set = pbds_list::ListSet::with_policy(pbds_list::list::Transpose);
/// set.extend([3, 2, 1]);
/// set.find(&3);
/// assert!(set.iter().eq(&[1, 3, 2]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transpose;

/// Moves a key to the front on every `N`-th find of that key. It keeps a count beside each key.
///
/// ```
/// let mut set = pbds_list::ListSet::with_policy(pbds_list::list::Counter::<2>);
/// set.extend([2, 1]);
/// set.find(&2);
/// assert!(set.iter().eq(&[1, 2]));
/// set.find(&2);
/// assert!(set.iter().eq(&[2, 1]));
/// ```
///
/// `N` is from 1 to `u32::MAX`:
///
/// ```compile_fail,E0080
/// let mut set = pbds_list::ListSet::with_policy(pbds_list::list::Counter::<0>);
/// set.insert(1);
/// set.find(&1);
/// ```
#[doc(alias = "lu_counter_policy")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Counter<const N: usize = 5>;

impl UpdatePolicy for MoveToFront {
    type Metadata = ();
    const ALWAYS_FRONT: bool = true;

    #[inline]
    fn new_position(&mut self, _: usize, (): &mut ()) -> usize {
        0
    }
}

impl UpdatePolicy for Transpose {
    type Metadata = ();

    #[inline]
    fn new_position(&mut self, position: usize, (): &mut ()) -> usize {
        position.saturating_sub(1)
    }
}

impl<const N: usize> UpdatePolicy for Counter<N> {
    type Metadata = u32;

    #[inline]
    fn new_position(&mut self, position: usize, finds: &mut u32) -> usize {
        const { assert!(N > 0 && N as u64 <= u32::MAX as u64, "`Counter<N>` needs N from 1 to `u32::MAX`") };
        *finds = if *finds >= N as u32 - 1 { 0 } else { *finds + 1 };
        if *finds == 0 { 0 } else { position }
    }
}
