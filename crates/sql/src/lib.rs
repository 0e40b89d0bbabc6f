//! Queries as SQL for SQLite, PostgreSQL and Spark, for credalign.
