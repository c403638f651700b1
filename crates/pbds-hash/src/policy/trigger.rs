//! When a table resizes.

use pbds_core::ResizeError;
use pbds_core::tags::CcHashTag;

/// When a table of the kind `Tag` grows and shrinks.
///
/// The table asks for its two limits when its size changes, so they should depend on `slots` alone.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::Trigger};
///
/// /// Half full while that is cheap, and fuller once memory matters.
/// struct Thrifty;
/// impl<Tag> Trigger<Tag> for Thrifty {
///     fn max_len(&self, slots: usize) -> usize {
///         if slots < 1024 { slots / 2 } else { slots / 10 * 9 }
///     }
/// }
/// let mut set = GpHashSet::builder().trigger(Thrifty).build();
/// set.extend(0..900);
/// assert_eq!(set.slot_count(), 1024);
/// ```
#[doc(alias = "Trigger_Policy")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the resize trigger of a `{Tag}` table",
    note = "`MaxCollision` measures chains, so it suits `CcHashMap` and `CcHashSet` only",
    note = "`LoadCheck::new` and `MaxCollision::new` return a `Result`: use `?`"
)]
pub trait Trigger<Tag> {
    /// How many entries `slots` slots hold with no question of growth: the table's `capacity`. A probing
    /// table holds at most one for each slot, whatever this says. With 0, every new key is put to
    /// [`should_grow`](Self::should_grow), but a table under a quarter full does not grow.
    fn max_len(&self, slots: usize) -> usize;

    /// A removal that leaves fewer entries than this shrinks the table. By default none does.
    #[inline]
    fn min_len(&self, slots: usize) -> usize {
        let _ = slots;
        0
    }

    /// Whether a table that has reached [`max_len`](Self::max_len) grows for a new key. By default it does.
    ///
    /// `collisions` is the length of the chain that the key would join. It is 0 in a probing table, and where
    /// the table asks about a size and not about a key.
    #[inline]
    fn should_grow(&self, len: usize, slots: usize, collisions: usize) -> bool {
        let _ = (len, slots, collisions);
        true
    }
}

/// Keeps the load, entries over slots, between two limits. The default is 0 to 7/8, which never shrinks.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::LoadCheck};
///
/// let mut ids = GpHashSet::builder().trigger(LoadCheck::new(0.1, 0.5).unwrap()).build();
/// ids.extend(0..100);
/// ids.retain(|id| *id < 3);
/// assert_eq!(ids.slot_count(), 8);
/// ```
#[doc(alias = "hash_load_check_resize_trigger")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoadCheck {
    min: f32,
    max: f32,
}

impl LoadCheck {
    pub(crate) const DEFAULT: Self = Self { min: 0.0, max: 0.875 };

    /// Grows a table before its load passes `max`, and shrinks it when a removal leaves it under `min`. A
    /// probing table grows when it is full, whatever `max` is. O(1).
    ///
    /// ```
    /// assert!(pbds_hash::hash::LoadCheck::new(0.3, 0.5).is_err());
    /// ```
    ///
    /// # Errors
    /// Unless 0 ≤ `min` < `max` / 2. Doubling halves the load, so a table would go back and forth between
    /// closer limits.
    pub const fn new(min: f32, max: f32) -> Result<Self, ResizeError> {
        if !(0.0 <= min && min < max) {
            Err(ResizeError::InvalidLoads { min, max })
        } else if min * 2.0 >= max {
            Err(ResizeError::UnstableLoads { min, max })
        } else {
            Ok(Self { min, max })
        }
    }

    /// The minimum and the maximum load. O(1).
    ///
    /// ```
    /// assert_eq!(pbds_hash::hash::LoadCheck::default().loads(), (0.0, 0.875));
    /// ```
    #[doc(alias = "get_loads")]
    pub const fn loads(&self) -> (f32, f32) {
        (self.min, self.max)
    }
}

impl Default for LoadCheck {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl<Tag> Trigger<Tag> for LoadCheck {
    #[inline]
    fn max_len(&self, slots: usize) -> usize {
        if self.max == Self::DEFAULT.max {
            return slots - slots.div_ceil(8);
        }
        (slots as f64 * f64::from(self.max)) as usize
    }

    #[inline]
    fn min_len(&self, slots: usize) -> usize {
        if self.min == 0.0 {
            return 0;
        }
        let exact = slots as f64 * f64::from(self.min);
        let whole = exact as usize;
        whole.saturating_add(usize::from((whole as f64) < exact))
    }
}

/// Grows a chaining table when a new key meets a chain too long for chance to explain. It never shrinks one.
///
/// In m slots, that is √(2·load·ln(2m·ln m)) collisions or more. A table with fewer than one entry to four
/// slots does not grow, so keys of equal hash cannot blow it up.
///
/// ```
/// use pbds_hash::{CcHashSet, hash::MaxCollision};
///
/// let mut ids = CcHashSet::builder().trigger(MaxCollision::default()).build();
/// ids.extend(0..1000);
/// assert!(ids.stats().mean_probe < 3.0);
/// ```
#[doc(alias = "cc_hash_max_collision_check_resize_trigger")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaxCollision {
    load: f32,
}

impl MaxCollision {
    /// A trigger that tolerates the chains that are usual at `load`. The default is 0.5. O(1).
    ///
    /// ```
    /// assert!(pbds_hash::hash::MaxCollision::new(0.0).is_err());
    /// ```
    ///
    /// # Errors
    /// Unless `load` is finite and above 0.
    pub const fn new(load: f32) -> Result<Self, ResizeError> {
        if load > 0.0 && load.is_finite() {
            Ok(Self { load })
        } else {
            Err(ResizeError::InvalidLoad { load })
        }
    }

    /// The load that it was made with. O(1).
    ///
    /// ```
    /// assert_eq!(pbds_hash::hash::MaxCollision::default().load(), 0.5);
    /// ```
    #[doc(alias = "get_load")]
    pub const fn load(&self) -> f32 {
        self.load
    }
}

impl Default for MaxCollision {
    fn default() -> Self {
        Self { load: 0.5 }
    }
}

impl Trigger<CcHashTag> for MaxCollision {
    #[inline]
    fn max_len(&self, slots: usize) -> usize {
        slots / 4
    }

    #[inline]
    fn should_grow(&self, _len: usize, slots: usize, collisions: usize) -> bool {
        let (m, met) = (slots.max(2) as f64, collisions as f64);
        collisions > 0 && met * met >= 2.0 * f64::from(self.load) * ln(2.0 * m * ln(m))
    }
}

/// The natural logarithm of `x` ≥ 1 to five places, since `core` has none.
fn ln(x: f64) -> f64 {
    let twos = (x as u128).ilog2();
    let rest = x / (1u128 << twos) as f64;
    let z = (rest - 1.0) / (rest + 1.0);
    let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, odd| sum * z * z + 1.0 / odd);
    f64::from(twos) * core::f64::consts::LN_2 + 2.0 * z * series
}

/// Leaves the size to you: only `reserve`, `shrink_to` and `resize` change it.
///
/// A probing table fills every slot and then refuses new keys, and a chaining table lets its chains grow. A
/// table with no slots takes its first size, 8 rounded up, for its first key. One that `collect`, a set
/// operator or serde builds gets a slot for every key.
///
/// ```
/// use pbds_hash::{CcHashSet, hash::Never};
///
/// let mut ids = CcHashSet::builder().trigger(Never).initial_slots(16).build();
/// ids.extend(0..100);
/// assert_eq!(ids.slot_count(), 16);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Never;

impl<Tag> Trigger<Tag> for Never {
    #[inline]
    fn max_len(&self, slots: usize) -> usize {
        slots
    }

    #[inline]
    fn should_grow(&self, _: usize, _: usize, _: usize) -> bool {
        false
    }
}
