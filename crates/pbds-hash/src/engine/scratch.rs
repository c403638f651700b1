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
    let (mut few, mut block) = ([MaybeUninit::uninit(); 48], None);
    let layout = Layout::array::<T>(len).map_err(|_| NoMemory::Overflow)?;
    let room = if len <= few.len() {
        &mut few[..len]
    } else {
        let lent = *block.insert(alloc.allocate(layout).map_err(|_| NoMemory::Refused(layout))?.cast::<u8>());
        // SAFETY: the block is fresh, and has room for `len` elements.
        unsafe { NonNull::slice_from_raw_parts(lent.cast(), len).as_mut() }
    };
    let _free = Guard::new(block, |block| {
        if let Some(block) = *block {
            // SAFETY: `alloc` lent the block with this layout, and `work` has returned or unwound.
            unsafe { alloc.deallocate(block, layout) }
        }
    });
    Ok(work(room))
}
