//! Tests of the library and the command from outside, in one binary so that they cost one link.

mod anytime;
mod batch;
mod cases;
mod command_line;
mod databases;
mod eval;
mod files;
mod manual;
mod merge;
mod real_queries;
mod repair;
mod semantics;
#[path = "../../../../tests/support/shared.rs"]
mod shared;
mod support;
mod track;
mod transcript;
