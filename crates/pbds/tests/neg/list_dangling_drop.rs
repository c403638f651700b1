//! A list cannot outlive what the `Drop` of its keys reads.

#[derive(PartialEq, Eq)]
struct Farewell<'a>(&'a str);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn main() {
    let mut list = pbds::ListSet::new();
    let text = String::from("gone first");
    // error: does not live long enough
    list.insert(Farewell(&text));
}
