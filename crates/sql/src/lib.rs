//! Queries as SQL for SQLite, PostgreSQL and Spark, for credalign.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod database;
mod dialect;
mod terms;

pub use database::{Address, Reader, Row, Triples};
pub use dialect::Dialect;
pub use terms::{decode, encode};
