//! Which engine a tag selects.

use pbds_core::internal::keyed::Cursor;
use pbds_core::tags::{BasicInvalidation, CcHashTag, GpHashTag, PointInvalidation};
use pbds_core::traits::Guarantee;

use crate::engine::Engine;
use crate::engine::cc::Cc;
use crate::engine::gp::Gp;

/// The tag of a hash table: [`GpHashTag`] or [`CcHashTag`]. It is sealed.
///
/// ```
/// use pbds_hash::hash::{Set, TableTag};
///
/// fn distinct<Tag: TableTag>(text: &str) -> usize {
///     text.chars().collect::<Set<_, Tag>>().len()
/// }
/// assert_eq!(distinct::<pbds_hash::tags::CcHashTag>("banana"), 3);
/// ```
pub trait TableTag: Select {}

impl TableTag for GpHashTag {}
impl TableTag for CcHashTag {}

#[doc(hidden)]
pub trait Select {
    type Engine: Engine<Cursor = Self::Cursor>;
    type Cursor: Cursor;
    type Invalidation: Guarantee;
}

impl Select for GpHashTag {
    type Engine = Gp;
    type Cursor = <Gp as Engine>::Cursor;
    type Invalidation = BasicInvalidation;
}

impl Select for CcHashTag {
    type Engine = Cc;
    type Cursor = <Cc as Engine>::Cursor;
    type Invalidation = PointInvalidation;
}
