//! A fold that does not commute, under changes that do not either.

use pbds_testkit::spy::{Spy, tick};

use crate::policy::range_update::RangeUpdate;
use crate::policy::update::NodeUpdate;

const PRIME: u64 = 1_000_003;

/// Reads the values as the digits of a number. A change `(a, b)` takes x to a·x + b.
#[derive(Clone, Default)]
pub struct Digits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    value: u64,
    /// The value if every digit were 1.
    ones: u64,
    /// The base to the power of `len`.
    scale: u64,
    pub len: usize,
}

const NONE: Number = Number { value: 0, ones: 0, scale: 1, len: 0 };

fn digit(value: u32) -> Number {
    Number { value: value.into(), ones: 1, scale: 10, len: 1 }
}

fn joined(left: Number, right: Number) -> Number {
    Number {
        value: (left.value * right.scale + right.value) % PRIME,
        ones: (left.ones * right.scale + right.ones) % PRIME,
        scale: left.scale * right.scale % PRIME,
        len: left.len + right.len,
    }
}

pub fn number(digits: &[u32]) -> Number {
    digits.iter().copied().map(digit).fold(NONE, joined)
}

pub fn image((a, b): (u64, u64), value: u32) -> u32 {
    ((a * u64::from(value) + b) % PRIME) as u32
}

impl NodeUpdate<(), Spy> for Digits {
    type Metadata = Number;

    fn identity(&self) -> Number {
        tick();
        NONE
    }

    fn of(&self, (): &(), value: &Spy) -> Number {
        tick();
        digit(value.get())
    }

    fn combine(&self, left: &Number, right: &Number) -> Number {
        tick();
        joined(*left, *right)
    }
}

impl RangeUpdate<Spy> for Digits {
    type Change = (u64, u64);

    fn apply(&self, change: &(u64, u64), value: &mut Spy) {
        tick();
        *value = Spy::new(image(*change, value.get()));
    }

    fn apply_to_fold(&self, (a, b): &(u64, u64), fold: &mut Number, len: usize) {
        tick();
        assert!(len > 0 && len == fold.len, "a fold of {} values, said to be of {len}", fold.len);
        fold.value = (a * fold.value + b * fold.ones) % PRIME;
    }

    fn compose(&self, first: &(u64, u64), then: &(u64, u64)) -> (u64, u64) {
        tick();
        (first.0 * then.0 % PRIME, (first.1 * then.0 + then.1) % PRIME)
    }
}
