//! Choosing the units that go into the bundle.
//!
//! Units are only ever left out whole, and nothing is replaced by a stand-in. A first choice goes by names. The
//! compiler then says, of that much, which member each call means and which functions are ever instantiated.

mod reach;
mod repair;
mod trace;

use std::collections::{BTreeSet, HashMap};

pub use reach::reach;
pub use repair::restore;
pub use trace::trace;

use crate::program::Id;

/// Whether each unit is in.
pub type Live = Vec<bool>;

/// What the compiler has said of the program.
#[derive(Default)]
pub struct Facts {
    /// The member of ours that a token means, by its unit and position. The other tokens mean one of std's.
    pub targets: HashMap<(Id, usize), Id>,
    /// `None` if the solution could not be compiled, for want of another crate.
    pub solution: Option<Usage>,
}

#[derive(Default)]
pub struct Usage {
    /// The members that the solution names.
    pub members: BTreeSet<Id>,
    /// The functions and derives that are instantiated.
    pub instantiated: BTreeSet<Id>,
    /// The `impl`s that never run, but that the compiler has asked for.
    pub restored: BTreeSet<Id>,
}
