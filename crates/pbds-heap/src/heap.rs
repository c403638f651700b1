//! The heap that every alias names, its handles and its iterators.

pub use crate::engine::HeapTag;
pub use crate::engine::handles::Handle;
pub use crate::front::heap::Heap;
pub use crate::front::iter::{Drain, IntoIter, Iter};
pub use crate::front::peek_mut::PeekMut;
