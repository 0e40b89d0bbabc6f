//! Loads ontologies and prints their size, the time taken and what was left unread. `--axioms` prints those too.

use std::path::Path;
use std::time::Instant;

use credalign_import::load_ontology;

fn main() {
    let (flags, paths): (Vec<String>, _) = std::env::args().skip(1).partition(|argument| argument == "--axioms");
    for path in paths {
        let (start, mut warnings) = (Instant::now(), Vec::new());
        match load_ontology(Path::new(&path), "o", &mut warnings) {
            Ok(kb) => {
                let (classes, axioms, labels) = (kb.symbols.classes().count(), kb.axioms.len(), kb.labels.len());
                eprintln!("{path}: {classes} classes, {axioms} axioms, {labels} labels, {:.1?}", start.elapsed());
                warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
                kb.unread.iter().for_each(|item| println!("unread: {item}"));
                if !flags.is_empty() {
                    kb.numbered().for_each(|(_, axiom)| {
                        println!("{}", axiom.text(&kb.symbols, &|name| kb.symbols.prefixed(name)))
                    });
                }
            }
            Err(fault) => println!("error: {fault}"),
        }
    }
}
