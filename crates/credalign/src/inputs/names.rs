//! The names of ontologies and matchers.

use std::path::Path;

use credalign_model::{Diagnostic, Place};

use super::NamedFile;

/// The file's name without its extension, and without `.gz` and `.sssom`.
pub(crate) fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = strip_suffix(&name, ".gz").unwrap_or(&name);
    let name = name.rsplit_once('.').map_or(name, |(stem, _)| if stem.is_empty() { name } else { stem });
    strip_suffix(name, ".sssom").unwrap_or(name).to_owned()
}

/// What stands before `suffix`, in any letter case, if anything does.
fn strip_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let (before, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
    (!before.is_empty() && end.to_lowercase() == suffix.to_lowercase()).then_some(before)
}

/// The text as a name that rules and queries can spell: letters, digits, `_`, and single hyphens between them.
pub(crate) fn identifier(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let is_word = |at: usize| chars.get(at).is_some_and(|&c| c.is_alphanumeric() || c == '_');
    let is_legal = |at: usize| is_word(at) || (chars[at] == '-' && at > 0 && is_word(at - 1) && is_word(at + 1));
    (0..chars.len()).map(|at| if is_legal(at) { chars[at] } else { '_' }).collect()
}

/// A different prefix for each ontology.
pub(crate) fn ontology_names(files: &[NamedFile], warnings: &mut Vec<String>) -> Result<Vec<String>, Diagnostic> {
    let mut taken = Vec::new();
    for NamedFile { name, path } in files {
        let Some(name) = name else { continue };
        let fault = |message: String| Diagnostic::new(message).at(Place::file(path.display().to_string()));
        if name.is_empty() || identifier(name) != *name {
            return Err(fault(format!("`{name}` cannot be a prefix")).hint("use letters, digits, `_` and `-`"));
        }
        if !claim(&mut taken, name) {
            let hint = "give each ontology a name of its own; letter case is ignored";
            return Err(fault(format!("two ontologies are called `{name}`")).hint(hint));
        }
    }
    let name = |file: &NamedFile| file.name.clone().unwrap_or_else(|| default_name(&file.path, &mut taken, warnings));
    Ok(files.iter().map(name).collect())
}

/// Takes the name if it is free.
fn claim(taken: &mut Vec<String>, name: &str) -> bool {
    let name = name.to_lowercase();
    let is_free = !taken.contains(&name);
    taken.push(name);
    is_free
}

fn default_name(path: &Path, taken: &mut Vec<String>, warnings: &mut Vec<String>) -> String {
    let wanted = identifier(&stem(path));
    let (mut name, mut number) = (wanted.clone(), 1);
    while !claim(taken, &name) {
        number += 1;
        name = format!("{wanted}_{number}");
    }
    if name != wanted {
        let file = path.display();
        warnings.push(format!("{file}: `{wanted}` is taken, so its prefix is `{name}`; choose one with -o NAME=FILE"));
    }
    name
}

/// The matcher of each alignment. `prefixes` holds the names of `ontologies`.
pub(crate) fn matcher_names(
    alignments: &[NamedFile],
    ontologies: &[NamedFile],
    prefixes: &[String],
    warnings: &mut Vec<String>,
) -> Vec<String> {
    let known: Vec<String> = prefixes.iter().cloned().chain(ontologies.iter().map(|file| stem(&file.path))).collect();
    let unnamed: Vec<&Path> = alignments.iter().filter(|file| file.name.is_none()).map(|file| &*file.path).collect();
    for (at, &path) in unnamed.iter().enumerate() {
        if let Some(earlier) = unnamed[..at].iter().find(|&&earlier| earlier != path && stem(earlier) == stem(path)) {
            let (earlier, path) = (earlier.display(), path.display());
            warnings.push(format!("{earlier} and {path} count as one matcher; tell them apart with -a MATCHER=FILE"));
        }
    }
    let name = |file: &NamedFile| match file.name.as_deref() {
        Some(name) if !name.is_empty() => identifier(name),
        _ => identifier(without_pair(&stem(&file.path), &known)),
    };
    alignments.iter().map(name).collect()
}

/// The stem less a trailing `-<o1>-<o2>`.
fn without_pair<'a>(stem: &'a str, ontologies: &[String]) -> &'a str {
    let endings = ontologies.iter().flat_map(|first| ontologies.iter().map(move |second| format!("-{first}-{second}")));
    endings.filter_map(|ending| strip_suffix(stem, &ending)).min_by_key(|rest| rest.len()).unwrap_or(stem)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(specs: &[&str]) -> Vec<NamedFile> {
        let file = |spec: &&str| match spec.split_once('=') {
            Some((name, path)) => NamedFile { name: Some(name.into()), path: path.into() },
            None => NamedFile { name: None, path: spec.into() },
        };
        specs.iter().map(file).collect()
    }

    #[test]
    fn default_prefixes_are_legal_and_distinct() {
        let mut warnings = Vec::new();
        let given = files(&["a/Onto.rdf", "onto=b.owl", "my file.v2.owl.gz", "101.rdf"]);
        assert_eq!(ontology_names(&given, &mut warnings).unwrap(), ["Onto_2", "onto", "my_file_v2", "101"]);
        assert_eq!(warnings.len(), 1);
    }

    #[test]
    fn given_prefixes_must_be_legal_and_distinct() {
        let message = |specs| ontology_names(&files(specs), &mut Vec::new()).unwrap_err().message;
        assert_eq!(message(&["a=x.owl", "A=y.owl"]), "two ontologies are called `A`");
        assert_eq!(message(&["a:b=x.owl"]), "`a:b` cannot be a prefix");
    }

    #[test]
    fn matchers_lose_the_pair_in_any_case_and_order() {
        let ontologies = files(&["cmt.owl", "c=confOf.owl"]);
        let alignments =
            files(&["YAM-BIO-cmt-confof.rdf", "AML-C-cmt.sssom.tsv", "cmt-confOf.rdf", "x-cmt-ekaw.rdf", "m 1=y.rdf"]);
        let names = matcher_names(&alignments, &ontologies, &["cmt".into(), "c".into()], &mut Vec::new());
        assert_eq!(names, ["YAM-BIO", "AML", "cmt-confOf", "x-cmt-ekaw", "m_1"]);
    }

    #[test]
    fn files_of_one_name_in_two_folders_get_a_warning() {
        let mut warnings = Vec::new();
        assert_eq!(matcher_names(&files(&["2017/m.rdf", "2024/m.rdf"]), &[], &[], &mut warnings), ["m", "m"]);
        assert!(warnings[0].contains("count as one matcher"));
    }
}
