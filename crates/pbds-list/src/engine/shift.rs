//! Search and move-to-front in one loop. With two, the processor mispredicts the end of each.
#![allow(unsafe_code)]

use core::mem::ManuallyDrop;

/// A slice whose elements from `at` on have each moved down one place. `held` was at `at`, and the last place
/// is a hole. Dropping it puts them all back.
struct Shifted<T> {
    at: *mut T,
    last: *mut T,
    held: ManuallyDrop<T>,
}

impl<T> Drop for Shifted<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the copy fills the hole and opens one at `at`, which `held` fills.
        unsafe {
            self.at.add(1).copy_from(self.at, self.last.offset_from_unsigned(self.at));
            self.at.write(ManuallyDrop::take(&mut self.held));
        }
    }
}

/// Moves the last element that `is` accepts to the end, and keeps the order of the others. If there is none,
/// or `is` panics, the order is unchanged.
#[inline]
pub fn bring_to_end<T>(elements: &mut [T], is: impl Fn(&T) -> bool) -> Option<&mut T> {
    if size_of::<T>() == 0 {
        return elements.iter_mut().rfind(|element| is(element));
    }
    let others = elements.len().checked_sub(1)?;
    let first = elements.as_mut_ptr();
    // SAFETY: `at` stays within the slice, and `is` sees only elements that have not moved.
    unsafe {
        let last = first.add(others);
        if is(&*last) {
            return Some(&mut *last);
        }
        let mut shifted = Shifted { at: last, last, held: ManuallyDrop::new(last.read()) };
        while shifted.at != first {
            let next = shifted.at.sub(1);
            let found = is(&*next);
            core::ptr::swap_nonoverlapping(&raw mut *shifted.held, next, 1);
            shifted.at = next;
            if found {
                last.write(ManuallyDrop::take(&mut ManuallyDrop::new(shifted).held));
                return Some(&mut *last);
            }
        }
        None
    }
}
