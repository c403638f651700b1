//! Sizes and load limits that a hash table cannot take.

use core::error::Error;
use core::fmt::{self, Display, Formatter};

/// A size or a load limit that a hash table cannot take. The table is unchanged.
///
/// ```
/// use pbds::{ResizeError, hash::LoadCheck};
///
/// assert!(matches!(LoadCheck::new(0.9, 0.5), Err(ResizeError::InvalidLoads { .. })));
/// ```
#[doc(alias = "resize_error")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ResizeError {
    /// The entries would put a table of that size over its maximum load.
    TooSmall {
        /// The size that was asked for.
        slots: usize,
        /// The number of entries in the table.
        len: usize,
    },
    /// A table of that size overflows, or the allocator refused it.
    TooLarge {
        /// The size that was asked for.
        slots: usize,
    },
    /// The limits are not numbers with 0 ≤ `min` < `max`.
    InvalidLoads {
        /// The minimum load that was asked for.
        min: f32,
        /// The maximum load that was asked for.
        max: f32,
    },
    /// `min` is at least half of `max`, so a table that had just doubled would shrink again.
    UnstableLoads {
        /// The minimum load that was asked for.
        min: f32,
        /// The maximum load that was asked for.
        max: f32,
    },
    /// The load of a collision trigger is not a finite number above 0.
    InvalidLoad {
        /// The load that was asked for.
        load: f32,
    },
}

impl Display for ResizeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooSmall { slots, len } => {
                write!(f, "cannot resize to {slots} slots: {len} entries would exceed the maximum load")
            }
            Self::TooLarge { slots } => write!(f, "cannot resize to {slots} slots: too large to allocate"),
            Self::InvalidLoads { min, max } => {
                write!(f, "invalid load limits {min} and {max}: they need 0 <= min < max")
            }
            Self::UnstableLoads { min, max } => write!(
                f,
                "load limits {min} and {max} would make the table resize back and forth: they need min < max / 2"
            ),
            Self::InvalidLoad { load } => write!(f, "invalid load {load}: it must be finite and above 0"),
        }
    }
}

impl Error for ResizeError {}
