//! A queue cannot outlive what its elements read when they are dropped.

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Farewell<'a>(&'a str);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn main() {
    let mut heap = pbds::PairingHeap::new();
    let text = String::from("gone first");
    // error: E0597
    heap.push(Farewell(&text));
}
