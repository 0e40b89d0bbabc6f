//! Results as self-contained web pages.

mod answers;
mod cells;
mod check;
mod clash;
mod diagram;
mod merge;
mod page;
mod repair;
mod sketch;
mod track;

/// A number with its noun: `1 class`, `1,200 classes`.
fn count(number: usize, one: &str, many: &str) -> String {
    let mut digits = number.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    format!("{digits} {}", if number == 1 { one } else { many })
}

/// The caveat of a search for conflicts that was not complete.
fn open_search(complete: bool, ignored: &[String]) -> Vec<String> {
    let why = match ignored.len() {
        0 => "the search was not complete, and the warnings under Inputs say why".to_owned(),
        unused => format!("the search did not use {}, listed under Inputs", count(unused, "axiom", "axioms")),
    };
    Vec::from_iter((!complete).then(|| format!("There may be more conflicts: {why}.")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped() {
        let shown = [1, 999, 1000, 1_234_567].map(|number| count(number, "cell", "cells"));
        assert_eq!(shown, ["1 cell", "999 cells", "1,000 cells", "1,234,567 cells"]);
    }
}
