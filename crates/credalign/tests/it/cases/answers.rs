//! The answers of `query`, held against `answers` or `rows`.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::compare::{local, reach, same_set};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(untagged)]
pub enum Expected {
    Point(f64),
    Bounds(f64, f64),
}

#[derive(Deserialize)]
pub struct Answer {
    bindings: BTreeMap<String, String>,
    lower: f64,
    upper: f64,
    exact: bool,
}

/// The answers in a result.
pub fn of(result: &Value, must_be_exact: bool) -> Result<Vec<Answer>> {
    let answers: Vec<Answer> = serde_json::from_value(reach(result, "answers")?)?;
    ensure!(!must_be_exact || answers.iter().all(|answer| answer.exact), "an answer is not exact");
    Ok(answers)
}

/// Each answer with its ground query. They come in the order asked.
pub fn by_query(answers: Vec<Answer>, asked: &BTreeMap<String, Expected>) -> Result<Vec<(String, Answer)>> {
    ensure!(answers.len() == asked.len(), "{} answers to {} queries", answers.len(), asked.len());
    Ok(asked.keys().cloned().zip(answers).collect())
}

/// Each answer of an open query with its values, in the order of the variables.
pub fn by_row(answers: Vec<Answer>) -> Result<Vec<(String, Answer)>> {
    ensure!(answers.is_sorted_by(|a, b| b.lower <= a.lower + 1e-9), "rows are not sorted by falling lower bound");
    let row = |answer: &Answer| answer.bindings.values().map(|name| local(name)).collect::<Vec<_>>().join(" ");
    Ok(answers.into_iter().map(|answer| (row(&answer), answer)).collect())
}

pub fn compare(found: Vec<(String, Answer)>, expected: &BTreeMap<String, Expected>, tolerance: f64) -> Result<()> {
    same_set("the rows", found.iter().map(|(key, _)| key).collect(), expected.keys().collect())?;
    for (key, Answer { lower, upper, .. }) in &found {
        let (low, high) = match expected[key] {
            Expected::Point(probability) => (probability, probability),
            Expected::Bounds(low, high) => (low, high),
        };
        let is_close = (lower - low).abs() <= tolerance && (upper - high).abs() <= tolerance;
        ensure!(is_close, "{key} is [{lower}, {upper}], expected [{low}, {high}]");
    }
    Ok(())
}
