//! The sizes that a table may have.

/// Which numbers of slots a table may have.
///
/// ```
/// use pbds_hash::{GpHashSet, hash::SizePolicy};
///
/// /// Whole hundreds, growing by half.
/// struct Hundreds;
/// impl SizePolicy for Hundreds {
///     fn round_up(&self, slots: usize) -> Option<usize> {
///         slots.checked_next_multiple_of(100)
///     }
///     fn grow(&self, slots: usize) -> Option<usize> {
///         self.round_up(slots.checked_add(slots / 2)?)
///     }
/// }
/// let mut set = GpHashSet::builder().size_policy(Hundreds).build();
/// (0..200).for_each(|key| _ = set.insert(key));
/// assert_eq!(set.slot_count(), 300);
/// ```
#[doc(alias = "Size_Policy")]
pub trait SizePolicy {
    /// The least size that is at least `slots`, which is never 0; `None` if there is none, and the table
    /// then stops growing. It ignores a result below `slots`.
    fn round_up(&self, slots: usize) -> Option<usize>;

    /// The size that a table of `slots` slots grows to: by default, at least twice as many. Insertion is
    /// O(1) amortised only if sizes grow by a factor.
    fn grow(&self, slots: usize) -> Option<usize> {
        self.round_up(slots.checked_mul(2)?)
    }

    /// Whether every size is a power of two.
    #[doc(hidden)]
    #[inline(always)]
    fn is_exponential(&self) -> bool {
        false
    }
}

/// Powers of two: the default.
///
/// ```
/// use pbds_hash::hash::{Exponential, SizePolicy};
///
/// assert_eq!(Exponential.round_up(200), Some(256));
/// ```
#[doc(alias = "hash_exponential_size_policy")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exponential;

/// Primes, which spread the keys of a weak hash function that a power of two would pile up.
///
/// ```
/// use pbds_hash::hash::{Prime, SizePolicy};
///
/// assert_eq!(Prime.round_up(200), Some(211));
/// ```
#[doc(alias = "hash_prime_size_policy")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Prime;

impl SizePolicy for Exponential {
    #[inline]
    fn round_up(&self, slots: usize) -> Option<usize> {
        slots.checked_next_power_of_two()
    }

    #[inline(always)]
    fn is_exponential(&self) -> bool {
        true
    }
}

impl SizePolicy for Prime {
    fn round_up(&self, slots: usize) -> Option<usize> {
        (slots..=usize::MAX).find(|&n| is_prime(n as u64))
    }
}

/// The Miller-Rabin test, with witnesses that make it exact below 2^64.
fn is_prime(n: u64) -> bool {
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(&factor) = WITNESSES.iter().find(|&&factor| n.is_multiple_of(factor)) {
        return n == factor;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    WITNESSES.iter().all(|&witness| {
        let power = (0..=odd.ilog2())
            .rev()
            .fold(1, |power, bit| times(times(power, power), if odd >> bit & 1 == 1 { witness } else { 1 }));
        let squares = core::iter::successors(Some(power), |&x| Some(times(x, x)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
