//! Reaching into JSON, and comparing what is found there.

use std::fmt::Debug;
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use regex_lite::Regex;
use serde_json::Value;

/// The text without prefixes, namespaces and spaces.
pub fn local(text: &str) -> String {
    static NOISE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"<?\w+://[^,()\s]*[#/]|\w+:|>|\s").unwrap());
    NOISE.replace_all(text, "").into_owned()
}

/// The local names in a list of IRIs, atoms or cells.
pub fn local_names(list: &Value) -> Result<Vec<String>> {
    let name = |item: &Value| match item {
        Value::String(text) => Some(local(text)),
        cell => Some(format!("{} {}", local(cell["entity1"].as_str()?), local(cell["entity2"].as_str()?))),
    };
    list.as_array().and_then(|list| list.iter().map(name).collect()).with_context(|| format!("{list} holds no names"))
}

/// The value at a dotted path, in which `#` takes a length.
pub fn reach(value: &Value, path: &str) -> Result<Value> {
    let step = |value: Value, step: &str| match (value, step) {
        (Value::Array(items), "#") => Some(items.len().into()),
        (Value::Object(fields), "#") => Some(fields.len().into()),
        (Value::Array(items), index) => items.into_iter().nth(index.parse().ok()?),
        (Value::Object(mut fields), key) => fields.remove(key),
        _ => None,
    };
    path.split('.').try_fold(value.clone(), step).with_context(|| format!("the result has no {path}"))
}

pub fn is_close(found: &Value, expected: &Value, tolerance: f64) -> bool {
    found.as_f64().zip(expected.as_f64()).map_or(found == expected, |(a, b)| (a - b).abs() <= tolerance)
}

/// Fails unless the lists are equal but for their order.
pub fn same_set<T: Debug + Ord>(what: &str, mut found: Vec<T>, mut expected: Vec<T>) -> Result<()> {
    found.sort();
    expected.sort();
    ensure!(found == expected, "{what}: {found:?}, expected {expected:?}");
    Ok(())
}
