//! Loads ontologies, one after the other, and does nothing else. Its time is to be held against that of `parse_only`.

use std::path::Path;

use credalign_import::load_ontology;
use credalign_model::Diagnostic;

fn main() -> Result<(), Diagnostic> {
    for path in std::env::args().skip(1) {
        let kb = load_ontology(Path::new(&path), "o", &mut Vec::new())?;
        println!("{path}: {} axioms", kb.axioms.len());
        // The command does not free it either.
        std::mem::forget(kb);
    }
    Ok(())
}
