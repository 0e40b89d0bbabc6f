//! Relations and measures, as every format spells them.

use credalign_model::{Diagnostic, Place, Relation};

use crate::wording::{counted, some_of};

/// Reads a symbol, a word, a Java class name, a CURIE or an IRI. No text means `=`.
pub(super) fn relation(text: &str) -> Relation {
    let text = text.trim();
    match text {
        "" | "=" | "==" | "≡" | "<=>" => return Relation::Equivalent,
        "<" | "<=" | "⊑" | "⊆" | "&lt;" => return Relation::Below,
        ">" | ">=" | "⊒" | "⊇" | "&gt;" => return Relation::Above,
        "%" | "⊥" => return Relation::Disjoint,
        "?" => return Relation::Neutral,
        _ => {}
    }
    let last = text.rsplit(['.', '#', '/', ':']).next().unwrap_or(text);
    let word = last.replace([' ', '_', '-'], "").to_lowercase();
    match word.strip_suffix("relation").unwrap_or(&word) {
        _ if text.starts_with("not ") => Relation::Other(text.to_owned()),
        "equivalence" | "equivalent" | "equiv" | "equal" | "equals" | "equivalentto" | "equivalentclass"
        | "equivalentproperty" | "sameas" | "exactmatch" => Relation::Equivalent,
        "subsumed" | "subsumedby" | "issubsumedby" | "subclassof" | "subpropertyof" | "broadmatch" => Relation::Below,
        "subsume" | "subsumes" | "superclassof" | "narrowmatch" => Relation::Above,
        "incompat"
        | "incompatible"
        | "disjoint"
        | "disjointwith"
        | "disjointfrom"
        | "propertydisjointwith"
        | "differentfrom" => Relation::Disjoint,
        _ => Relation::Other(text.to_owned()),
    }
}

/// A number with a decimal point or comma, or a percentage.
pub(super) fn number(text: &str) -> Option<f64> {
    let plain = |text: &str| text.parse::<f64>().or_else(|_| text.replace(',', ".").parse()).ok();
    let value = match text.strip_suffix('%') {
        Some(percentage) => plain(&format!("{}e-2", percentage.trim_end()))?,
        None => plain(text)?,
    };
    value.is_finite().then_some(value)
}

/// Reads the measures of one file, and remembers those that it had to clamp.
#[derive(Default)]
pub(super) struct Measures {
    clamped: Vec<String>,
    /// How many had no text.
    pub missing: usize,
}

impl Measures {
    /// No text means 1.
    pub(super) fn read(&mut self, text: &str, place: impl FnOnce() -> Place) -> Result<f64, Diagnostic> {
        let text = text.trim();
        if text.is_empty() {
            self.missing += 1;
            return Ok(1.0);
        }
        let Some(value) = number(text) else {
            let fault = Diagnostic::new(format!("the measure `{text}` is not a number")).at(place());
            return Err(fault.hint("write a confidence from 0 to 1, such as 0.8, or leave it out to mean 1"));
        };
        if !(0.0..=1.0).contains(&value) {
            self.clamped.push(text.to_owned());
        }
        Ok(value.clamp(0.0, 1.0).abs())
    }

    pub(super) fn report(self, file: &str, warnings: &mut Vec<String>) {
        if !self.clamped.is_empty() {
            let count = counted(self.clamped.len(), "measure");
            warnings.push(format!("{file}: clamped {count} to [0, 1]: {}", some_of(&self.clamped, 3)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relations_have_many_spellings() {
        assert_eq!(relation("fr.inrialpes.exmo.align.impl.rel.SubsumeRelation"), Relation::Above);
        assert_eq!(relation("Subsumed"), Relation::Below);
        assert_eq!(relation("http://www.w3.org/2004/02/skos/core#broadMatch"), Relation::Below);
        for unknown in ["overlaps", "skos:closeMatch", "not skos:exactMatch", "NonTransitiveImplicationRelation"] {
            assert_eq!(relation(unknown), Relation::Other(unknown.into()));
        }
    }

    #[test]
    fn numbers_have_many_spellings() {
        assert_eq!(["0,62", "62 %", "6.2E-1"].map(number), [Some(0.62); 3]);
        assert_eq!(["NaN", "inf", "high", "1,000.5"].map(number), [None; 4]);
    }
}
