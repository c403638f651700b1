//! Tests that need the private invariant checks.

mod conformance;
