//! Folding warnings that differ only in their files, names and numbers.

use std::collections::HashMap;

/// Up to this many warnings of one shape are all shown.
const FEW: usize = 3;

/// A part of a warning with fewer plain words is taken for a file's name.
const STATEMENT: usize = 4;

/// The warnings in their order, each once. Where many have one shape, the first stands for all, with their count.
pub(super) fn fold(warnings: &[&str]) -> Vec<String> {
    let mut groups: Vec<Vec<&str>> = Vec::new();
    let mut positions = HashMap::new();
    for &warning in warnings {
        let position = *positions.entry(shape(warning)).or_insert(groups.len());
        groups.resize(groups.len().max(position + 1), Vec::new());
        if groups[position].len() > FEW || !groups[position].contains(&warning) {
            groups[position].push(warning);
        }
    }
    let show = |group: Vec<&str>| match group.len() {
        ..=FEW => group.into_iter().map(str::to_owned).collect(),
        all => vec![format!("{}\n  and {} more like this; --format json lists them all", group[0], all - 1)],
    };
    groups.into_iter().flat_map(show).collect()
}

/// The plain words of a warning's statement, without the place before it and the examples after it.
fn shape(warning: &str) -> Vec<&str> {
    let parts = warning.split(": ").flat_map(|part| part.split(", such as "));
    parts.map(plain_words).find(|words| words.len() >= STATEMENT).unwrap_or_else(|| plain_words(warning))
}

/// The words in lower case that are not quoted, without plural endings.
fn plain_words(text: &str) -> Vec<&str> {
    let unquoted = text.split('`').step_by(2);
    let words = unquoted.flat_map(str::split_whitespace).map(|word| word.trim_end_matches([',', ';', ':', '.']));
    let plain = words.filter(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase()));
    plain.map(|word| word.trim_end_matches('s')).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_of_one_shape_become_one_with_a_count() {
        let clamped: Vec<_> = (1..=5).map(|n| format!("m{n}.rdf: clamped {n} cells, such as `x{n} y`")).collect();
        let warnings: Vec<&str> =
            clamped.iter().map(|w| &**w).chain(["a.owl: no import", "a.owl: no import"]).collect();
        let first = "m1.rdf: clamped 1 cells, such as `x1 y`\n  and 4 more like this; --format json lists them all";
        assert_eq!(fold(&warnings), [first, "a.owl: no import"]);
    }

    #[test]
    fn examples_do_not_keep_warnings_apart_but_statements_do() {
        let odd = ["book", "title = name", "year", "isbn"].map(|it| format!("a.rdf: left out 2 odd cells: {it}"));
        let warnings: Vec<&str> = odd.iter().map(|w| &**w).chain(["a.rdf: left out 2 complex cells: book"]).collect();
        assert_eq!(fold(&warnings).len(), 2);
    }

    #[test]
    fn a_few_are_all_shown() {
        assert_eq!(fold(&["a.rdf: is odd", "b.rdf: is odd"]).len(), 2);
    }
}
