//! The tables as their users see them.

mod api;
mod faults;
mod memory;
mod sizing;

use std::cell::Cell;

use pbds_hash::hash::HashFn;

#[derive(Clone)]
struct Identity;

impl HashFn<u64> for Identity {
    fn hash(&self, key: &u64) -> u64 {
        *key
    }
}

#[derive(Clone)]
struct Constant;

impl HashFn<u64> for Constant {
    fn hash(&self, _: &u64) -> u64 {
        7
    }
}

/// A good hash that repeats from run to run, and counts its calls.
#[derive(Clone, Default)]
struct Mix(Cell<usize>);

impl HashFn<u64> for Mix {
    fn hash(&self, key: &u64) -> u64 {
        self.0.set(self.0.get() + 1);
        pbds_testkit::seeded::mix(*key)
    }
}

/// Makes a test on each table of a function that is generic over the tag.
macro_rules! on_both {
    ($($test:ident),*) => {
        mod probing {
            $(#[test] fn $test() { super::$test::<pbds_hash::tags::GpHashTag>(); })*
        }
        mod chaining {
            $(#[test] fn $test() { super::$test::<pbds_hash::tags::CcHashTag>(); })*
        }
    };
}
use on_both;
