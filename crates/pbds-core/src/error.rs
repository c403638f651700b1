//! Why an operation was refused. A refused operation changes nothing.

use core::error::Error;
use core::fmt::{self, Debug, Display, Formatter};

mod resize;

pub use resize::ResizeError;

/// A `join` of two trees or tries whose key ranges overlap. Use `append` to merge those.
///
/// ```
/// let (mut low, mut high) = (pbds::TreeSet::from([1, 5]), pbds::TreeSet::from([4, 9]));
/// assert!(low.join(&mut high).unwrap_err().to_string().contains("overlap"));
/// assert_eq!((low.len(), high.len()), (2, 2));
/// ```
#[doc(alias = "join_error")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JoinError {
    pub(crate) len: usize,
    pub(crate) other_len: usize,
}

impl Display for JoinError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { len, other_len } = self;
        write!(f, "cannot join containers of {len} and {other_len} keys: their key ranges overlap")
    }
}

impl Error for JoinError {}

/// An element that a `checked_` method could not put in: the allocator refused, or a probing hash table has
/// no slot for it. It holds the element.
///
/// ```
/// let mut table = pbds::GpHashMap::builder().trigger(pbds::hash::Never).initial_slots(16).build();
/// let error = (0..).find_map(|key| table.checked_insert(key, "value").err()).unwrap();
/// assert!(error.to_string().contains("the table is full"));
/// ```
#[doc(alias = "insert_error")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct InsertError<T> {
    pub(crate) refused: T,
    pub(crate) cause: NoSlot,
    pub(crate) len: usize,
    pub(crate) slots: usize,
}

/// Why a container has no room for an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSlot {
    /// The table is full, and its trigger does not let it grow.
    Full,
    /// There are free slots, but the probe visits none of them.
    Unreachable,
    /// The allocator refused a block.
    OutOfMemory,
}

impl<T> InsertError<T> {
    /// The entry that was refused. O(1).
    ///
    /// ```
    /// let mut table = pbds::GpHashMap::builder().trigger(pbds::hash::Never).initial_slots(16).build();
    /// let error = (0..).find_map(|key| table.checked_insert(key, "value").err()).unwrap();
    /// assert_eq!(error.into_inner(), (table.len(), "value"));
    /// ```
    pub fn into_inner(self) -> T {
        self.refused
    }

    /// Whether the allocator refused. Otherwise a probing table's policies left it no slot. O(1).
    ///
    /// ```
    /// let mut table = pbds::GpHashMap::builder().trigger(pbds::hash::Never).initial_slots(16).build();
    /// let error = (0..).find_map(|key| table.checked_insert(key, "value").err()).unwrap();
    /// assert!(!error.is_out_of_memory());
    /// ```
    pub fn is_out_of_memory(&self) -> bool {
        self.cause == NoSlot::OutOfMemory
    }
}

// Written out so that `unwrap` and `?` work where `T` is not `Debug`.
impl<T> Debug for InsertError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("InsertError")
            .field("cause", &self.cause)
            .field("len", &self.len)
            .field("slots", &self.slots)
            .finish_non_exhaustive()
    }
}

impl<T> Display for InsertError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let cause = match self.cause {
            NoSlot::Full => "the table is full and may not grow",
            NoSlot::Unreachable => "the probe reaches no free slot",
            NoSlot::OutOfMemory => {
                return write!(f, "cannot insert: the allocator refused memory ({} elements held)", self.len);
            }
        };
        write!(f, "cannot insert: {cause} ({} entries in {} slots)", self.len, self.slots)
    }
}

impl<T> Error for InsertError<T> {}

/// A `modify` through a handle whose element is not in the heap. It holds the new value.
///
/// ```
/// let mut jobs = pbds::PriorityQueue::new();
/// let job = jobs.push_with_handle(1);
/// jobs.pop();
/// assert!(jobs.modify(job, 9).is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StaleHandle<T> {
    pub(crate) refused: T,
    pub(crate) len: usize,
}

impl<T> StaleHandle<T> {
    /// The value that was refused. O(1).
    ///
    /// ```
    /// let mut jobs = pbds::PriorityQueue::new();
    /// let job = jobs.push_with_handle(1);
    /// jobs.pop();
    /// assert_eq!(jobs.modify(job, 9).unwrap_err().into_inner(), 9);
    /// ```
    pub fn into_inner(self) -> T {
        self.refused
    }
}

impl<T> Debug for StaleHandle<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("StaleHandle").field("len", &self.len).finish_non_exhaustive()
    }
}

impl<T> Display for StaleHandle<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "stale handle: its element is not among the {} in this heap; it was removed, or is in another heap",
            self.len
        )
    }
}

impl<T> Error for StaleHandle<T> {}

/// Any error of a container. The others convert into it with `?`, dropping a refused value.
///
/// ```
/// use pbds::{ContainerError, TreeSet};
///
/// fn glue(mut low: TreeSet<u8>, mut high: TreeSet<u8>) -> Result<usize, ContainerError> {
///     low.join(&mut high)?;
///     Ok(low.len())
/// }
/// assert!(matches!(glue([1, 5].into(), [4].into()), Err(ContainerError::Join(_))));
/// ```
#[doc(alias = "container_error")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ContainerError {
    /// See [`JoinError`].
    Join(JoinError),
    /// See [`ResizeError`].
    Resize(ResizeError),
    /// See [`InsertError`].
    Insert(InsertError<()>),
    /// See [`StaleHandle`].
    StaleHandle(StaleHandle<()>),
}

impl Display for ContainerError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Join(error) => Display::fmt(error, f),
            Self::Resize(error) => Display::fmt(error, f),
            Self::Insert(error) => Display::fmt(error, f),
            Self::StaleHandle(error) => Display::fmt(error, f),
        }
    }
}

impl Error for ContainerError {}

impl From<JoinError> for ContainerError {
    fn from(error: JoinError) -> Self {
        Self::Join(error)
    }
}

impl From<ResizeError> for ContainerError {
    fn from(error: ResizeError) -> Self {
        Self::Resize(error)
    }
}

impl<T> From<InsertError<T>> for ContainerError {
    fn from(InsertError { cause, len, slots, .. }: InsertError<T>) -> Self {
        Self::Insert(InsertError { refused: (), cause, len, slots })
    }
}

impl<T> From<StaleHandle<T>> for ContainerError {
    fn from(StaleHandle { len, .. }: StaleHandle<T>) -> Self {
        Self::StaleHandle(StaleHandle { refused: (), len })
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;
    use crate::internal::{insert_error, join_error, out_of_memory, stale_handle};

    #[test]
    fn conversion_keeps_the_cause_and_the_figures() {
        struct NotDebug;
        let messages = [
            ContainerError::from(join_error(3, 40)),
            insert_error(NotDebug, NoSlot::Full, 56, 64).into(),
            stale_handle(NotDebug, 7).into(),
        ]
        .map(|error| error.to_string());
        assert!(messages[0].contains("3 and 40") && messages[0].contains("overlap"));
        assert!(messages[1].contains("full") && messages[1].contains("56 entries in 64 slots"));
        assert!(messages[2].contains("stale") && messages[2].contains('7'));
    }

    #[test]
    fn a_refused_allocation_is_told_from_a_full_table() {
        let error = out_of_memory('x', 12);
        assert_eq!(error.to_string(), "cannot insert: the allocator refused memory (12 elements held)");
        assert!(error.is_out_of_memory() && !insert_error('x', NoSlot::Full, 7, 8).is_out_of_memory());
    }

    #[test]
    fn a_refused_value_comes_back() {
        assert_eq!(insert_error((1, 'a'), NoSlot::Unreachable, 1, 8).into_inner(), (1, 'a'));
        assert_eq!(stale_handle("new", 0).into_inner(), "new");
    }
}
