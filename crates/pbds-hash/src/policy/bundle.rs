//! The policies that do not look at keys, as one type parameter.

use super::probe::{Group, Probing, Sequence};
use super::range::{Mask, RangeHash};
use super::size::{Exponential, SizePolicy};
use super::trigger::{LoadCheck, Trigger};

/// A table's range hashing, probe, size policy and trigger, whether it stores hashes, and whether it may be
/// resized by hand.
///
/// To name a table's type, wrap the defaults in one `With` alias for each step of its builder, in any order:
///
/// ```
/// use pbds_hash::hash::{DefaultHashFn, Prime, WithSizePolicy, WithStoredHash};
/// use pbds_hash::{GpHashMap, Natural};
///
/// struct Index {
///     words: GpHashMap<String, u32, DefaultHashFn, Natural, WithStoredHash<WithSizePolicy<Prime>>>,
/// }
/// let built = Index { words: GpHashMap::builder().store_hash().size_policy(Prime).build() };
/// let same = Index { words: GpHashMap::default() };
/// assert_eq!(built.words, same.words);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Policies<R = Mask, P = Group, Z = Exponential, T = LoadCheck, S = Rehash, M = AutoResize> {
    pub(crate) range_hash: R,
    pub(crate) probe: P,
    pub(crate) size_policy: Z,
    pub(crate) trigger: T,
    pub(crate) hashes: S,
    pub(crate) resize: M,
}

impl Policies {
    pub(crate) const DEFAULT: Self = Self {
        range_hash: Mask,
        probe: Group,
        size_policy: Exponential,
        trigger: LoadCheck::DEFAULT,
        hashes: Rehash,
        resize: AutoResize,
    };
}

/// In [`Policies`]: the table hashes its keys again when it resizes. The default.
///
/// ```
/// use pbds_hash::{GpHashSet, Natural, hash::*};
///
/// type Chosen = Policies<Mask, Group, Exponential, LoadCheck, Rehash>;
/// let mut ids: GpHashSet<u32, DefaultHashFn, Natural, Chosen> = GpHashSet::builder().build();
/// assert!(ids.insert(7));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rehash;

/// In [`Policies`]: the table keeps each key's hash, in 8 bytes.
///
/// ```
/// use pbds_hash::{GpHashSet, Natural, hash::*};
///
/// type Chosen = Policies<Mask, Group, Exponential, LoadCheck, StoredHash>;
/// let mut ids: GpHashSet<u32, DefaultHashFn, Natural, Chosen> = GpHashSet::builder().store_hash().build();
/// assert!(ids.insert(7));
/// ```
#[doc(alias = "Store_Hash")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StoredHash;

/// In [`Policies`]: the table has no `resize` and no `set_loads`. The default.
///
/// ```
/// use pbds_hash::{GpHashSet, Natural, hash::*};
///
/// type Chosen = Policies<Mask, Group, Exponential, LoadCheck, Rehash, AutoResize>;
/// let mut ids: GpHashSet<u32, DefaultHashFn, Natural, Chosen> = GpHashSet::builder().build();
/// assert!(ids.insert(7));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AutoResize;

/// In [`Policies`]: the table has `resize` and `set_loads`, and still resizes by itself too.
///
/// ```
/// use pbds_hash::{GpHashSet, Natural, hash::*};
///
/// type Chosen = Policies<Mask, Group, Exponential, LoadCheck, Rehash, ManualResize>;
/// let mut ids: GpHashSet<u32, DefaultHashFn, Natural, Chosen> = GpHashSet::builder().manual_resize().build();
/// assert!(ids.resize(64).is_ok() && ids.slot_count() == 64);
/// ```
#[doc(alias = "External_Size_Access", alias = "External_Load_Access")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ManualResize;

/// [`Rehash`] or [`StoredHash`].
#[doc(hidden)]
pub trait Hashes {
    const STORED: bool;
}

impl Hashes for Rehash {
    const STORED: bool = false;
}

impl Hashes for StoredHash {
    const STORED: bool = true;
}

/// The layout of a table rests on [`PolicySet`], so its seal is one that no other crate can name.
#[doc(hidden)]
pub trait Sealed {}

/// The parts of a [`Policies`], the only type that implements it.
pub trait PolicySet: Sealed {
    /// The range hashing.
    type RangeHash: RangeHash;
    /// The probe. In a chaining table it is [`Group`], and unused.
    type Probe: Sequence;
    /// The size policy.
    type SizePolicy: SizePolicy;
    /// The resize trigger.
    type Trigger;
    /// [`Rehash`] or [`StoredHash`].
    type Hashes: Hashes;
    /// [`AutoResize`] or [`ManualResize`].
    type Resize;

    #[doc(hidden)]
    fn parts(&self) -> &Parts<Self>;

    #[doc(hidden)]
    fn parts_mut(&mut self) -> &mut Parts<Self>;
}

type Parts<C> = WithProbe<<C as PolicySet>::Probe, C>;

impl<R, P, Z, T, S, M> Sealed for Policies<R, P, Z, T, S, M> {}

impl<R: RangeHash, P: Sequence, Z: SizePolicy, T, S: Hashes, M> PolicySet for Policies<R, P, Z, T, S, M> {
    type RangeHash = R;
    type Probe = P;
    type SizePolicy = Z;
    type Trigger = T;
    type Hashes = S;
    type Resize = M;

    #[inline(always)]
    fn parts(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn parts_mut(&mut self) -> &mut Self {
        self
    }
}

/// [`Policies`] that make sense for the table `Tag`: the bound for code that is generic over them.
pub trait PoliciesFor<Tag>: PolicySet<Probe: Probing<Tag>, Trigger: Trigger<Tag>> {}

impl<Tag, R: RangeHash, P: Probing<Tag>, Z: SizePolicy, T: Trigger<Tag>, S: Hashes, M> PoliciesFor<Tag>
    for Policies<R, P, Z, T, S, M>
{
}

/// [`Policies`] with [`ManualResize`].
#[diagnostic::on_unimplemented(
    message = "this table cannot be resized by hand",
    label = "`resize` and `set_loads` need the opt-in",
    note = "call `.manual_resize()` on the table's builder, or name its policies `WithManualResize`"
)]
pub trait Resizable: Sealed {}

impl<R, P, Z, T, S> Resizable for Policies<R, P, Z, T, S, ManualResize> {}

macro_rules! with {
    ($($(#[$doc:meta])* $Name:ident<$($New:ident)?> = [$($before:ident)*] $new:ty [$($after:ident)*];)*) => {$(
        $(#[$doc])*
        pub type $Name<$($New,)? C = Policies> =
            Policies<$(<C as PolicySet>::$before,)* $new, $(<C as PolicySet>::$after),*>;
    )*};
}

with! {
    /// The [`Policies`] `C`, with the range hashing `R`.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithRangeHash<Modulo>> = GpHashSet::builder().range_hash(Modulo).build();
    /// assert!(set.insert(1));
    /// ```
    WithRangeHash<R> = [] R [Probe SizePolicy Trigger Hashes Resize];
    /// The [`Policies`] `C`, with the probe `P`.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithProbe<Linear>> = GpHashSet::builder().probe(Linear).build();
    /// assert!(set.insert(1));
    /// ```
    WithProbe<P> = [RangeHash] P [SizePolicy Trigger Hashes Resize];
    /// The [`Policies`] `C`, with the size policy `Z`.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithSizePolicy<Prime>> = GpHashSet::builder().size_policy(Prime).build();
    /// assert!(set.insert(1));
    /// ```
    WithSizePolicy<Z> = [RangeHash Probe] Z [Trigger Hashes Resize];
    /// The [`Policies`] `C`, with the trigger `T`.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithTrigger<Never>> = GpHashSet::builder().trigger(Never).build();
    /// assert!(set.insert(1));
    /// ```
    WithTrigger<T> = [RangeHash Probe SizePolicy] T [Hashes Resize];
    /// The [`Policies`] `C`, with stored hashes.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithStoredHash> = GpHashSet::builder().store_hash().build();
    /// assert!(set.insert(1));
    /// ```
    WithStoredHash<> = [RangeHash Probe SizePolicy Trigger] StoredHash [Resize];
    /// The [`Policies`] `C`, with `resize` and `set_loads`.
    ///
    /// ```
    /// use pbds_hash::{GpHashSet, Natural, hash::*};
    ///
    /// let mut set: GpHashSet<u8, DefaultHashFn, Natural, WithManualResize> = GpHashSet::builder().manual_resize().build();
    /// assert!(set.insert(1));
    /// ```
    WithManualResize<> = [RangeHash Probe SizePolicy Trigger Hashes] ManualResize [];
}
