//! A queue cannot outlive what its elements read when they are dropped.

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Farewell<'a>(&'a str);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn main() {
    let mut heap = pbds::IndexedQueue::new();
    let text = String::from("gone first");
    // error: E0597
    heap.push(0, Farewell(&text));
}
