//! Formulas over the nodes of the diagram, as text that SQL builds row by row.
//!
//! A formula is `T`, `F`, or numbers of nodes with letters between them. A minus sign negates a node. The letter of
//! level 1 is `a`; odd levels mean "or", even ones "and", and a lower level binds tighter. So `3a-5b8` says
//! (3 or not 5) and 8. No brackets are needed, and each operation is a few calls of `replace`.

use crate::Dialect;

/// The highest level.
pub const MAX_LEVEL: usize = 25;

/// The letter of a level.
pub fn letter(level: usize) -> char {
    char::from(b'a' + level as u8 - 1)
}

fn replace(text: &str, old: &str, new: &str) -> String {
    format!("replace({text}, '{old}', '{new}')")
}

/// Removes the operands that change nothing from a formula of this level.
fn without_neutral(formula: &str, level: usize) -> String {
    let (neutral, letter) = (if level.is_multiple_of(2) { 'T' } else { 'F' }, letter(level));
    replace(&replace(formula, &format!("{neutral}{letter}"), ""), &format!("{letter}{neutral}"), "")
}

/// The conjunction of formulas that are not `F`, at an even level.
pub fn all(formulas: &[String], level: usize) -> String {
    match formulas {
        [only] => only.clone(),
        _ => without_neutral(&formulas.join(&format!(" || '{}' || ", letter(level))), level),
    }
}

/// The aggregate for the disjunction of a group's formulas, at an odd level.
pub fn any(dialect: Dialect, formula: &str, level: usize) -> String {
    let gathered = dialect.gather(formula);
    format!(
        "CASE WHEN {} > 0 THEN 'T' ELSE {} END",
        dialect.position(&gathered, "'T'"),
        replace(&gathered, ",", &letter(level).to_string())
    )
}

/// The negation of a formula that is no constant. It is one level higher, so that "and" and "or" change places.
pub fn not(formula: &str, level: usize) -> String {
    let raise = |text: String, level| replace(&text, &letter(level).to_string(), &format!("{}-", letter(level + 1)));
    replace(&(1..=level).rev().fold(format!("'-' || {formula}"), raise), "--", "")
}

/// Simplifies a formula of this level, in which only the operands themselves may be constants.
pub fn simplified(dialect: Dialect, formula: &str, level: usize) -> String {
    let decisive = if level.is_multiple_of(2) { "'F'" } else { "'T'" };
    format!(
        "CASE WHEN {} > 0 THEN {decisive} ELSE {} END",
        dialect.position(formula, decisive),
        without_neutral(formula, level)
    )
}

/// Puts spaces round the letters of these levels or, with `keep` false, in their place.
pub fn spaced(formula: &str, levels: impl Iterator<Item = usize>, keep: bool) -> String {
    let space = |text: String, letter: char| {
        replace(&text, &letter.to_string(), &if keep { format!(" {letter} ") } else { " ".into() })
    };
    levels.map(letter).fold(formula.to_owned(), space)
}
