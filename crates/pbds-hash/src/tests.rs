//! The conformance suite over the matrix of shipped policies, and stress of the `unsafe` code.

mod conformance {
    mod asked;
    mod matrix;
    mod stress;
}
mod policies;
