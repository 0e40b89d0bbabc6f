//! Parsers for the values of options.

use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf, is_separator};
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use credalign::AlignmentFormat;

/// `[NAME=]FILE`
#[derive(Clone, Debug, PartialEq)]
pub struct NamedFile {
    pub name: Option<String>,
    pub path: PathBuf,
}

/// Parses `[NAME=]FILE`. An `=` in the path of an existing file, or after a folder, is part of the path.
pub fn named_file() -> impl TypedValueParser<Value = NamedFile> {
    OsStringValueParser::new().try_map(split_name)
}

fn split_name(value: OsString) -> Result<NamedFile, &'static str> {
    match value.to_str().and_then(|text| text.split_once('=')) {
        Some((name, path)) if !name.contains(is_separator) && !Path::new(&value).exists() => {
            if name.is_empty() || path.is_empty() {
                return Err("expected FILE or NAME=FILE");
            }
            Ok(NamedFile { name: Some(name.to_owned()), path: path.into() })
        }
        _ => Ok(NamedFile { name: None, path: value.into() }),
    }
}

/// Parses one of the words, which help and completions list.
pub fn one_of<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| word.parse::<T>())
}

/// Parses the name of a format in which alignments are written.
pub fn alignment_format() -> impl TypedValueParser<Value = AlignmentFormat> {
    one_of(&["xml", "sssom", "bio-ml", "logmap", "csv", "owl"])
}

/// Parses a number from 0 to 1.
pub fn probability(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number| (0.0..=1.0).contains(number)).ok_or("expected a number from 0 to 1")
}

/// Parses a number of seconds.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 30 or 0.5")
}

/// Parses `MATCHER=P`.
pub(super) fn trust(text: &str) -> Result<(String, f64), &'static str> {
    let (matcher, number) = text.rsplit_once('=').ok_or("expected MATCHER=P, such as hmatch=0.55,falcon=0.45")?;
    Ok((matcher.trim().to_owned(), probability(number)?))
}

/// Parses `OLD=NEW`. Either IRI may hold an `=`, so the one before a scheme is preferred.
pub fn namespace(text: &str) -> Result<(String, String), &'static str> {
    let starts_iri =
        |rest: &str| rest.split_once(':').is_some_and(|(scheme, _)| scheme.chars().all(char::is_alphabetic));
    let cut = text.match_indices('=').map(|(at, _)| at).find(|&at| starts_iri(&text[at + 1..])).or(text.find('='));
    let pair = cut.map(|at| (text[..at].to_owned(), text[at + 1..].to_owned()));
    pair.filter(|(old, new)| !old.is_empty() && !new.is_empty()).ok_or("expected OLD=NEW, two namespaces")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_equals_sign_after_a_folder_is_part_of_the_path() {
        assert_eq!(split_name("runs/k=3/m.rdf".into()).unwrap().name, None);
        assert_eq!(
            split_name("m=k=3/m.rdf".into()),
            Ok(NamedFile { name: Some("m".into()), path: "k=3/m.rdf".into() })
        );
        assert!(split_name("m=".into()).is_err());
    }

    #[test]
    fn namespaces_may_hold_an_equals_sign() {
        assert_eq!(namespace("http://a?id=1#=urn:b="), Ok(("http://a?id=1#".into(), "urn:b=".into())));
        assert!(namespace("http://a#").is_err());
    }

    #[test]
    fn numbers_out_of_range_are_refused() {
        assert!(["NaN", "1.5", "-0.1", "high"].iter().all(|text| probability(text).is_err()));
        assert!(["NaN", "-1", "inf"].iter().all(|text| seconds(text).is_err()));
    }
}
