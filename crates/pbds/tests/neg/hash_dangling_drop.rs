//! A table cannot outlive what the `Drop` of its keys reads.

#[derive(PartialEq, Eq, Hash)]
struct Farewell<'a>(&'a str);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

fn main() {
    let mut table = pbds::CcHashSet::new();
    let text = String::from("gone first");
    // error: does not live long enough
    table.insert(Farewell(&text));
}
