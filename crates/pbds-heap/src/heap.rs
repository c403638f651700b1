//! The heap that every alias names, its handles, and the iterators of every queue.

pub use crate::engine::handles::Handle;
pub use crate::engine::select::{HeapTag, QueueTag};
pub use crate::front::heap::Heap;
pub use crate::front::iter::{Drain, IntoIter, Iter};
#[cfg(feature = "rayon")]
pub use crate::front::parallel::ParIter;
pub use crate::front::peek_mut::PeekMut;
pub use crate::front::sorted::{DrainSorted, IntoIterSorted, IterSorted};

/// The iterators of an [`IndexedQueue`](crate::IndexedQueue).
pub mod indexed {
    pub use crate::front::indexed::iter::{IntoIter, Iter};
    #[cfg(feature = "rayon")]
    pub use crate::front::parallel::ParEntries as ParIter;
}
