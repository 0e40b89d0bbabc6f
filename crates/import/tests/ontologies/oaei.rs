//! Every ontology of the OAEI data loads, with all that two other readers find in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use credalign_import::{load_ontology, read_text};
use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::io::{ParserConfiguration, rdf};
use horned_owl::model::{Build, Component, RcAnnotatedComponent, RcStr};
use horned_owl::ontology::set::SetOntology;
use oxrdfio::RdfFormat;

use crate::shared::shared;
use crate::syntaxes::translated;
use crate::{parse, sentences};

fn ontologies(shared: &Path) -> Vec<PathBuf> {
    let entries =
        |folder: &str| fs::read_dir(shared.join("oaei").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let tracks = ["anatomy", "benchmark", "conference", "fma-nci"].map(|track| entries(&format!("{track}/ontologies")));
    let complex = entries("complex").flat_map(|pair| ["source.rdf", "target.rdf"].map(|name| pair.join(name)));
    let paths: Vec<PathBuf> = tracks.into_iter().flatten().chain(complex).collect();
    assert!(paths.len() >= 31);
    paths
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

/// The axioms that horned-owl finds, at its most tolerant.
fn by_horned_owl(text: &str) -> BTreeSet<String> {
    let mut configuration = ParserConfiguration::new(Build::new_rc());
    configuration.lax = true;
    // It takes no base for relative IRIs.
    let text = translated(text, RdfFormat::RdfXml);
    let read = rdf::reader::read::<RcStr, RcAnnotatedComponent, _, _>(&mut text.as_bytes(), configuration.into());
    let components = SetOntology::from(read.unwrap().0).into_iter().map(|annotated| annotated.component);
    let is_logical = |component: &Component<RcStr>| {
        !matches!(component, Component::DocIRI(_) | Component::OntologyID(_) | Component::AnnotationAssertion(_))
    };
    let lines: Vec<String> =
        components.filter(is_logical).map(|component| component.as_functional().to_string()).collect();
    sentences(&parse(&format!("Ontology({})", lines.join("\n"))))
}

#[test]
fn every_ontology_loads_with_the_triples_that_oxrdfio_finds() {
    let Some(shared) = shared() else { return };
    for path in ontologies(&shared) {
        let kb = load_ontology(&path, "o", &mut Vec::new()).unwrap();
        let triples = translated(&read_text(&path, &mut Vec::new()).unwrap(), RdfFormat::NTriples);
        assert_eq!(sentences(&kb), sentences(&parse(&triples)), "{}", path.display());
        assert!(kb.axioms.len() > 50, "{}", path.display());
        assert!(kb.unread.is_empty(), "{:?}", kb.unread);
    }
}

#[test]
fn no_axiom_that_horned_owl_finds_is_missed() {
    let Some(shared) = shared() else { return };
    let mut recovered = BTreeMap::new();
    for path in ontologies(&shared) {
        let text = read_text(&path, &mut Vec::new()).unwrap();
        let (ours, theirs) = (sentences(&parse(&text)), by_horned_owl(&text));
        // horned-owl takes an undeclared `dc:description` of a property for a fact about an individual.
        let missed: Vec<_> = theirs.difference(&ours).filter(|axiom| !axiom.starts_with("description(")).collect();
        assert!(missed.is_empty(), "{}: {missed:?}", path.display());
        let is_fact = |axiom: &&String| axiom.contains("_:") || axiom.contains("(onto.rdf, ");
        let more = ours.difference(&theirs).filter(|axiom| !is_fact(axiom)).count();
        recovered.extend((more > 0 && !path.starts_with(shared.join("oaei/complex"))).then(|| (name(&path), more)));
    }
    let expected = [("301", 2), ("304", 1), ("Conference", 2), ("PCS", 1), ("linklings", 1), ("paperdyne", 8)];
    assert_eq!(recovered, expected.map(|(name, count)| (name.to_owned(), count)).into());
}
