//! Tests that need the private invariant checks.

mod conformance;
mod indexed;
mod memory;
mod quick;
