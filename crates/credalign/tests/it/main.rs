//! Tests of the library and the command from outside, in one binary so that they cost one link.

#![allow(dead_code, unused_imports)]

mod cases;
mod databases;
#[path = "../../../../tests/support/shared.rs"]
mod shared;
mod support;
