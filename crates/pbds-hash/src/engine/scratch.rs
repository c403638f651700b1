//! Memory for the length of one resize.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use pbds_core::allocator::Allocator;

use super::context::{Guard, NoMemory};

/// Lends `work` room for `len` elements: on the stack if they are few, or else from `alloc`.
pub fn with_scratch<T: Copy, R>(
    len: usize,
    alloc: &dyn Allocator,
    work: impl FnOnce(&mut [MaybeUninit<T>]) -> R,
) -> Result<R, NoMemory> {
    let mut few = [MaybeUninit::uninit(); 48];
    let layout = Layout::array::<T>(len).map_err(|_| NoMemory::Overflow)?;
    let block = if len > few.len() {
        Some(alloc.allocate(layout).map_err(|_| NoMemory::Refused(layout))?)
    } else {
        None
    };
    // SAFETY: `alloc` lent the block with this layout, and the borrow of it ends before the guard does.
    let _free = Guard::new(block, |block| {
        block.iter().for_each(|block| unsafe { alloc.deallocate(block.cast(), layout) })
    });
    Ok(work(match block {
        // SAFETY: the block is fresh, and has room for `len` elements.
        Some(block) => unsafe { NonNull::slice_from_raw_parts(block.cast(), len).as_mut() },
        None => &mut few[..len],
    }))
}
