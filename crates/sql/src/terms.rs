//! How the table spells individuals and literals.

use credalign_model::{Literal, Value};

/// The predicate of class assertions.
pub const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

/// An IRI bare, a blank node after `_:`, and a literal as in N-Triples but with nothing escaped.
pub fn encode(value: &Value) -> String {
    match value {
        // A careless file may have an IRI that would read as a literal.
        Value::Iri(iri) if iri.starts_with('"') => iri.replacen('"', "%22", 1),
        Value::Iri(name) | Value::Name(name) => name.to_string(),
        Value::Blank(label) => format!("_:{label}"),
        Value::Literal(literal) => format!("\"{}\"{}", literal.lexical, suffix(literal)),
    }
}

/// What follows the last quote of a literal.
pub fn suffix(literal: &Literal) -> String {
    match (&literal.language, literal.xsd_name()) {
        (Some(language), _) => format!("@{}", language.replace('"', "%22")),
        (_, Some("string")) => String::new(),
        _ => format!("^^<{}>", literal.datatype.replace('"', "%22")),
    }
}

/// The value that [`encode`] spells so. A name of a rule file comes back as an IRI.
pub fn decode(text: &str) -> Value {
    if let Some(label) = text.strip_prefix("_:") {
        return Value::Blank(label.into());
    }
    let Some(quoted) = text.strip_prefix('"') else { return Value::Iri(text.into()) };
    let (lexical, suffix) = quoted.rsplit_once('"').unwrap_or((text, ""));
    let literal = match suffix.strip_prefix("^^<").and_then(|rest| rest.strip_suffix('>')) {
        Some(datatype) => Literal::typed(lexical, datatype),
        None if suffix.is_empty() || suffix.starts_with('@') => {
            Literal::tagged(lexical, suffix.trim_start_matches('@'))
        }
        None => Literal::string(text),
    };
    Value::Literal(literal.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_read_back_as_themselves() {
        let texts = ["", "\"", "a\"@en", "x\"^^<y>", "\\'; --\n"];
        let literals =
            texts.map(|text| [Literal::string(text), Literal::tagged(text, "en"), Literal::typed(text, "urn:t")]);
        let others = [Value::Iri("http://e.org/a'b\"c".into()), Value::Blank("b1".into())];
        for value in literals.into_iter().flatten().map(|literal| Value::Literal(literal.into())).chain(others) {
            assert_eq!(decode(&encode(&value)), value);
        }
    }
}
