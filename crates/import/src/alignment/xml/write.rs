//! Alignment XML that is also strict RDF/XML.

use std::borrow::Cow;

use credalign_model::{Alignment, Cell, Entity, Sort, XSD};

use super::{ALIGN, COLUMNS, EDOAL, edoal_write};

/// The alignment's frame and metadata around the given cells.
pub(in crate::alignment) fn write(alignment: &Alignment, cells: &[&Cell]) -> String {
    let edoal = cells.iter().any(|cell| cell.entity1.iri().is_none() || cell.entity2.iri().is_none());
    let (level, prefix) = if edoal { ("2EDOAL", format!("\n  xmlns:edoal=\"{EDOAL}\"")) } else { ("0", String::new()) };
    let mut out = format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns="{ALIGN}"
  xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"{prefix}>
<Alignment>
  <xml>yes</xml>
  <level>{level}</level>
  <type>**</type>
"#
    );
    for (number, iri) in (1..).zip(&alignment.ontologies) {
        if let Some(iri) = iri {
            out += &format!("  <onto{number}><Ontology rdf:about=\"{}\"/></onto{number}>\n", escape(iri));
        }
    }
    out.extend(alignment.metadata.iter().map(|(key, value)| format!("  {}\n", note(key, value))));
    for cell in cells {
        let [sort1, sort2] = cell.sorts().map(|sort| sort.filter(|_| edoal));
        out += "  <map>\n    <Cell>\n";
        out += &entity("entity1", &cell.entity1, sort1.or(sort2));
        out += &entity("entity2", &cell.entity2, sort2.or(sort1));
        out += &format!("      <relation>{}</relation>\n", escape(cell.relation.as_str()));
        out += &format!("      <measure rdf:datatype=\"{XSD}float\">{:?}</measure>\n", cell.measure);
        out.extend(cell.notes().map(|(key, value)| format!("      {}\n", note(key, value))));
        out += "    </Cell>\n  </map>\n";
    }
    out + "</Alignment>\n</rdf:RDF>\n"
}

fn entity(name: &str, entity: &Entity, sort: Option<Sort>) -> String {
    let content = match (entity, sort) {
        (Entity::Iri(iri), None) => return format!("      <{name} rdf:resource=\"{}\"/>\n", escape(iri)),
        (Entity::Iri(iri), Some(sort)) => edoal_write::named(sort, iri),
        (Entity::Complex(expression), _) => edoal_write::xml(expression),
    };
    format!("      <{name}>{content}</{name}>\n")
}

/// Metadata as an element. In the name of a column, a byte that XML does not allow is written as `.` and two digits.
fn note(key: &str, value: &str) -> String {
    let starts_name = |c: char| c.is_ascii_alphabetic() || c == '_';
    let continues_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-');
    let tail = key.trim_end_matches(continues_name).len();
    let (namespace, name) = match key[tail..].find(starts_name) {
        Some(start) if key[..tail].contains("://") => (&key[..tail + start], key[tail + start..].to_owned()),
        _ => (COLUMNS, column_name(key)),
    };
    let declaration = if namespace == ALIGN { String::new() } else { format!(" xmlns=\"{}\"", escape(namespace)) };
    format!("<{name}{declaration}>{}</{name}>", escape(value))
}

fn column_name(key: &str) -> String {
    let start = if key.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "_" };
    let bytes = key.bytes().map(|byte| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => char::from(byte).to_string(),
        _ => format!(".{byte:02X}"),
    });
    start.to_owned() + &bytes.collect::<String>()
}

/// Text for an element or an attribute. A character that XML cannot hold becomes U+FFFD.
pub(in crate::alignment) fn escape(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| !matches!(c, '\0'..='\x1f' | '&' | '<' | '>' | '"' | '\u{fffe}' | '\u{ffff}');
    if text.chars().all(is_plain) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(character)),
            _ => escaped.push(if is_plain(character) { character } else { char::REPLACEMENT_CHARACTER }),
        }
    }
    escaped.into()
}
