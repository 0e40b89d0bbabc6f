//! The YAML header, as flat keys and values.

use credalign_model::{Diagnostic, Place};
use yaml_rust2::parser::{Event, Parser};

use super::CURIE_MAP;
use crate::wording::some_of;

/// The slots that hold lists.
pub(super) const LISTS: [&str; 17] = [
    "author_id",
    "author_label",
    "cardinality_scope",
    "creator_id",
    "creator_label",
    "curation_rule",
    "curation_rule_text",
    "derived_from",
    "mapping_set_source",
    "match_string",
    "object_match_field",
    "object_preprocessing",
    "reviewer_id",
    "reviewer_label",
    "see_also",
    "subject_match_field",
    "subject_preprocessing",
];

/// A list of definitions, each of which is kept as one value in YAML's flow style.
const EXTENSIONS: &str = "extension_definitions";

/// A list gives its key once for each item. The lines of `yaml` are those of `file`.
pub(in crate::alignment) fn parse_header(
    yaml: &str,
    file: &str,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, String)>, Diagnostic> {
    parse(yaml, file).or_else(|fault| {
        // Among lines such as `#license: …`, a `# ` starts a comment that a person or a script added.
        let is_remark =
            |line: &&str| line.strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        let rest: Vec<&str> = yaml.lines().filter(|line| !is_remark(line)).collect();
        let has_slots = rest.iter().any(|line| line.starts_with(char::is_alphabetic));
        let metadata = parse(&rest.join("\n"), file).ok().filter(|_| has_slots).ok_or(fault)?;
        let remarks = some_of(yaml.lines().filter(is_remark).map(str::trim), 3);
        warnings.push(format!("{file}: these lines do not fit the SSSOM header and are not read: {remarks}"));
        Ok(metadata)
    })
}

fn parse(yaml: &str, file: &str) -> Result<Vec<(String, String)>, Diagnostic> {
    let mut parser = Parser::new_from_str(yaml);
    let mut metadata = Vec::new();
    // For each open mapping or list: whether it is a mapping, and the key that waits for its value.
    let mut open: Vec<(bool, Option<String>)> = Vec::new();
    let mut fields: Vec<String> = Vec::new();
    loop {
        let (event, _) = parser.next_token().map_err(|error| {
            Diagnostic::new(format!("the SSSOM header is not YAML: {}", error.info()))
                .at(Place::line(file, error.marker().line()))
        })?;
        match event {
            Event::StreamEnd => return Ok(metadata),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                open.push((matches!(event, Event::MappingStart(..)), None));
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                if !fields.is_empty() {
                    metadata.push((EXTENSIONS.to_owned(), format!("{{{}}}", fields.split_off(0).join(", "))));
                }
            }
            Event::Scalar(text, ..) => match open.as_mut_slice() {
                [.., (true, key @ None)] => {
                    *key = Some(text);
                    continue;
                }
                [(_, Some(key))] | [(_, Some(key)), (false, _)] if !text.is_empty() => {
                    metadata.push((key.clone(), text))
                }
                [(_, Some(key)), (_, Some(prefix))] if key == CURIE_MAP => {
                    metadata.push((key.clone(), format!("{prefix} {text}")));
                }
                [(_, Some(key)), _, (_, Some(field))] if key == EXTENSIONS => {
                    fields.push(format!("{}: {}", scalar(field), scalar(&text)));
                }
                _ => {}
            },
            _ => {}
        }
        if let Some((_, key)) = open.last_mut() {
            *key = None;
        }
    }
}

/// The lines of one slot, each starting with `#`.
pub(super) fn slot(key: &str, values: &[&str]) -> String {
    let is_flow = |value: &str| value.starts_with('{') && value.ends_with('}') && !value.contains(char::is_control);
    let item = |value: &&str| if key == EXTENSIONS && is_flow(value) { (*value).to_owned() } else { scalar(value) };
    match values {
        [only] if !LISTS.contains(&key) && key != EXTENSIONS => format!("#{}: {}\n", scalar(key), scalar(only)),
        _ => values.iter().fold(format!("#{}:\n", scalar(key)), |lines, value| lines + "#  - " + &item(value) + "\n"),
    }
}

/// The text as YAML, in quotes unless it is plainly a string.
pub(super) fn scalar(text: &str) -> String {
    const WORDS: [&str; 9] = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"];
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./:#".contains(c))
        && !text.ends_with(':')
        && !WORDS.contains(&text.to_lowercase().as_str());
    if is_plain {
        return text.to_owned();
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
