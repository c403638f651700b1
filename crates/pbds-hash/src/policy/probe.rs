//! Where a probing table looks when a key's own slot is taken.

use pbds_core::tags::GpHashTag;

/// A probe that visits one slot at a time.
///
/// An insertion that finds no free slot in 64 steps more than the table has slots is refused.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::Probe};
///
/// /// An odd stride reaches every slot of a table whose size is a power of two.
/// struct Stride(usize);
/// impl Probe for Stride {
///     fn offset(&self, step: usize) -> usize {
///         step * self.0
///     }
/// }
/// let mut set = GpHashSet::builder().probe(Stride(7)).build();
/// set.extend(0..100);
/// assert!(set.contains(&42));
/// ```
#[doc(alias = "Probe_Fn")]
pub trait Probe {
    /// How far past the key's own slot to look at `step`, from 0. The table wraps it.
    fn offset(&self, step: usize) -> usize;

    /// Whether an insertion that this probe cannot place tries every slot in turn, and so is never refused.
    #[inline]
    fn falls_back(&self) -> bool {
        false
    }
}

/// Looks at 16 slots at once: the default, and the fastest.
///
/// It tries the group of the key's slot, then the next, then groups that the hash picks, so keys that crowd
/// one part of the table spread over all of it.
///
/// ```
/// assert_eq!(*pbds_hash::GpHashSet::from([1]).probe(), pbds_hash::hash::Group);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Group;

/// Looks at each next slot. It is at its best below a load of about 0.6.
///
/// ```
/// use pbds_hash::hash::{Linear, Probe};
///
/// assert_eq!([0, 1, 2].map(|step| Linear.offset(step)), [0, 1, 2]);
/// ```
#[doc(alias = "linear_probe_fn")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear;

/// Looks 0, 1, 3, 6, 10, ... slots ahead, which reaches every slot where the size is a power of two. At other
/// sizes it [falls back](Probe::falls_back) on the slots that it missed.
///
/// ```
/// use pbds_hash::hash::{Probe, Quadratic};
///
/// assert_eq!([1, 2, 3].map(|step| Quadratic.offset(step)), [1, 3, 6]);
/// ```
#[doc(alias = "quadratic_probe_fn")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Quadratic;

impl Probe for Linear {
    #[inline]
    fn offset(&self, step: usize) -> usize {
        step
    }

    #[inline]
    fn falls_back(&self) -> bool {
        true
    }
}

impl Probe for Quadratic {
    #[inline]
    fn offset(&self, step: usize) -> usize {
        step.wrapping_mul(step.wrapping_add(1)) / 2
    }

    #[inline]
    fn falls_back(&self) -> bool {
        true
    }
}

/// A probe that suits the table `Tag`: [`Group`], or any [`Probe`] on a probing table. It is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the probe of a `{Tag}` table",
    note = "a chaining table does not probe: choose a probe on `GpHashMap` or `GpHashSet` only",
    note = "a probe is `Group`, or a type that implements `Probe`"
)]
pub trait Probing<Tag>: Sequence + Allowed<Tag> {}

impl<Tag> Probing<Tag> for Group {}

#[diagnostic::do_not_recommend]
impl<P: Probe> Probing<GpHashTag> for P {}

/// Seals [`Probing`].
#[doc(hidden)]
pub trait Allowed<Tag> {}

impl<Tag> Allowed<Tag> for Group {}

impl<P: Probe> Allowed<GpHashTag> for P {}

/// What the probing engine asks of either kind of probe.
#[doc(hidden)]
pub trait Sequence {
    const GROUPED: bool;

    /// The probe, unless it is `GROUPED`.
    fn by_slot(&self) -> Option<&dyn Probe>;
}

impl Sequence for Group {
    const GROUPED: bool = true;

    #[inline]
    fn by_slot(&self) -> Option<&dyn Probe> {
        None
    }
}

impl<P: Probe> Sequence for P {
    const GROUPED: bool = false;

    #[inline]
    fn by_slot(&self) -> Option<&dyn Probe> {
        Some(self)
    }
}
