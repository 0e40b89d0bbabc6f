//! Literals in a canonical form, so that equal values are one constant.

/// The XML Schema namespace.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

const LANGUAGE_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";

const INTEGERS: [&str; 13] = [
    "integer",
    "long",
    "int",
    "short",
    "byte",
    "nonNegativeInteger",
    "positiveInteger",
    "nonPositiveInteger",
    "negativeInteger",
    "unsignedLong",
    "unsignedInt",
    "unsignedShort",
    "unsignedByte",
];

/// A data value. `"01"^^xsd:int` and `"1.0"^^xsd:decimal` are both `"1"^^xsd:integer`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    /// The canonical spelling; as written if it does not fit its datatype.
    pub lexical: Box<str>,
    /// The datatype's IRI.
    pub datatype: Box<str>,
    /// The language tag, in lower case.
    pub language: Option<Box<str>>,
}

impl Literal {
    /// An `xsd:string`.
    pub fn string(text: &str) -> Self {
        Self::xsd(text, "string")
    }

    /// A string in a language.
    pub fn tagged(text: &str, language: &str) -> Self {
        if language.is_empty() {
            return Self::string(text);
        }
        Self { lexical: text.into(), datatype: LANGUAGE_STRING.into(), language: Some(language.to_lowercase().into()) }
    }

    /// A literal of any datatype.
    pub fn typed(lexical: &str, datatype: &str) -> Self {
        let text = lexical.trim();
        let canonical = match datatype.strip_prefix(XSD) {
            Some("decimal") => Self::decimal(text),
            Some(name) if INTEGERS.contains(&name) && !text.contains('.') => Self::decimal(text),
            Some("boolean") if matches!(text, "1" | "true") => Some(Self::xsd("true", "boolean")),
            Some("boolean") if matches!(text, "0" | "false") => Some(Self::xsd("false", "boolean")),
            Some("double") => text.parse::<f64>().ok().map(|x| Self::xsd(&x.to_string().to_uppercase(), "double")),
            Some("float") => text.parse::<f32>().ok().map(|x| Self::xsd(&x.to_string().to_uppercase(), "float")),
            Some("normalizedString" | "token" | "language" | "Name" | "NCName" | "NMTOKEN") => {
                Some(Self::string(lexical))
            }
            _ => None,
        };
        canonical.unwrap_or_else(|| Self { lexical: lexical.into(), datatype: datatype.into(), language: None })
    }

    /// A number written with digits, a sign and a point.
    pub fn decimal(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit()) {
            return None;
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let sign = if text.starts_with('-') && whole.len() + fraction.len() > 0 { "-" } else { "" };
        let whole = if whole.is_empty() { "0" } else { whole };
        Some(match fraction {
            "" => Self::xsd(&format!("{sign}{whole}"), "integer"),
            _ => Self::xsd(&format!("{sign}{whole}.{fraction}"), "decimal"),
        })
    }

    /// The local name of the datatype, if XML Schema defines it.
    pub fn xsd_name(&self) -> Option<&str> {
        self.datatype.strip_prefix(XSD)
    }

    /// The value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        matches!(self.xsd_name()?, "integer" | "decimal" | "double" | "float").then(|| self.lexical.parse().ok())?
    }

    fn xsd(lexical: &str, name: &str) -> Self {
        Self { lexical: lexical.into(), datatype: [XSD, name].concat().into(), language: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_values_are_one_literal() {
        let typed = |lexical, name| Literal::typed(lexical, &format!("{XSD}{name}"));
        assert_eq!(typed("+01", "int"), typed("1.00", "decimal"));
        assert_eq!(typed("-0", "integer"), typed("0", "byte"));
        assert_eq!(typed("1", "boolean"), typed("true", "boolean"));
        assert_ne!(typed("1", "double"), typed("1", "integer"));
        assert_eq!(&*typed("one", "int").lexical, "one");
    }
}
