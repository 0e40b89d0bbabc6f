//! Imports come from disk.

use std::fs;

use credalign_import::load_ontology;
use credalign_model::{Diagnostic, KnowledgeBase};

use crate::assert_says;

/// The ontology `http://example.org/NAME`, which says that NAME is a subclass of Top.
fn module(name: &str, imports: &[&str]) -> String {
    let imports: String = imports.iter().map(|iri| format!("Import(<{iri}>) ")).collect();
    format!("Prefix(:=<http://example.org/#>) Ontology(<http://example.org/{name}> {imports} SubClassOf(:{name} :Top))")
}

/// Writes the files, with `FOLDER` standing for their folder, and loads the first.
fn load(files: &[(&str, String)]) -> (Result<KnowledgeBase, Diagnostic>, Vec<String>) {
    let (folder, mut warnings) = (tempfile::tempdir().unwrap(), Vec::new());
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.replace("FOLDER", folder.path().to_str().unwrap())).unwrap();
    }
    (load_ontology(&folder.path().join(files[0].0), "o", &mut warnings), warnings)
}

#[test]
fn a_cycle_of_imports_reads_each_file_once() {
    let (kb, warnings) = load(&[
        ("a.ofn", module("a", &["http://example.org/b", "http://example.org/c#"])),
        ("named-otherwise.owl", module("b", &["http://example.org/c"])),
        ("c.owl", module("c", &["http://example.org/a", "http://example.org/c"])),
        ("unrelated.owl", module("d", &[])),
    ]);
    let kb = kb.unwrap();
    assert_says(&kb, &["a is a subclass of Top", "b is a subclass of Top", "c is a subclass of Top"]);
    assert_eq!((kb.sources.len(), warnings), (3, vec![]));
}

#[test]
fn a_catalog_or_a_file_iri_finds_a_file_in_another_folder() {
    let catalog = "<catalog><group><uri name='http://example.org/b' uri='my%20imports/1.owl'/></group>\
        <rewriteURI uriStartString='http://mirror.example.org/' rewritePrefix='mirror/'/></catalog>";
    let (kb, warnings) = load(&[
        ("a.ofn", module("a", &["http://example.org/b", "http://mirror.example.org/c.owl", "file://FOLDER/far/d.owl"])),
        ("catalog-v001.xml", catalog.to_owned()),
        ("my imports/1.owl", module("b", &[])),
        ("mirror/c.owl", module("c", &[])),
        ("far/d.owl", module("d", &[])),
    ]);
    assert_eq!((kb.unwrap().axioms.len(), warnings), (4, vec![]));
}

#[test]
fn a_missing_import_is_a_warning_and_a_namesake_does_not_stand_in() {
    let (kb, warnings) = load(&[("a.ofn", module("a", &["http://other.example.org/b"])), ("b.owl", module("b", &[]))]);
    let kb = kb.unwrap();
    assert_says(&kb, &["a is a subclass of Top"]);
    assert!(warnings[0].contains("http://other.example.org/b is not on disk"), "{warnings:?}");
    assert_eq!(kb.unread.len(), 1);
}

#[test]
fn a_fault_in_an_import_names_that_file() {
    let (kb, _) =
        load(&[("a.ofn", module("a", &["http://example.org/b"])), ("b.ofn", "Ontology(\nSubClassOf(".into())]);
    assert!(kb.unwrap_err().to_string().contains("b.ofn:2"));
}
