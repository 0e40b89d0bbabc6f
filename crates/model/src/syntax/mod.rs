//! The text of rules and queries, read and printed.

mod lexer;
mod names;
mod parser;
mod print;
mod queries;
mod rules;
#[cfg(test)]
mod tests;
mod validate;

pub use queries::parse_query;
pub use rules::{FORMAT_VERSION, parse_rules};
pub use validate::validate;
