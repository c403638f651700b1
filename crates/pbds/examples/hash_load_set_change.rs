//! New load limits take effect at once, and hold from then on.

use pbds::{GpHashSet, ResizeError};

fn main() -> Result<(), ResizeError> {
    let mut ids = GpHashSet::builder().manual_resize().build();
    ids.extend(0..800);
    println!("loads {:?}: {}", ids.loads(), ids.stats());
    assert_eq!(ids.slot_count(), 1024);

    ids.set_loads(0.05, 0.25)?;
    println!("loads {:?}: {}", ids.loads(), ids.stats());
    assert_eq!(ids.slot_count(), 4096);

    ids.retain(|id| *id < 10);
    println!("a minimum above 0 shrinks it: {}", ids.stats());
    assert_eq!(ids.slot_count(), 64);

    let error = ids.set_loads(0.4, 0.5).expect_err("the limits are too close");
    println!("{error}");
    assert_eq!(ids.loads(), (0.05, 0.25));
    Ok(())
}
