//! Fuzz targets. None may panic or hang, an error must say where it is, and what is accepted must read back when written.

use std::sync::LazyLock;

use credalign_import::{AlignmentFormat, ResolveOptions, parse_alignment, parse_ontology, render_alignment, resolve};
use credalign_model::{Diagnostic, KnowledgeBase, Program, Query, Symbols, parse_query, parse_rules, validate};

/// Takes any text, and panics if it finds a fault.
pub type Target = fn(&str);

/// Each target, with the name of its folder in `inputs`.
pub const TARGETS: [(&str, Target); 5] = [
    ("rules", rules),
    ("queries", queries),
    ("alignments", alignments),
    ("tables", tables),
    ("ontologies", ontologies),
];

/// Two ontologies that share some local names and one IRI.
static KNOWLEDGE: LazyLock<KnowledgeBase> = LazyLock::new(|| {
    let mut kb = KnowledgeBase::default();
    for (name, class) in [("a", "Thesis"), ("b", "Novel")] {
        let text = format!(
            "Prefix(:=<http://{name}.org/#>) Ontology(<http://{name}.org/> SubClassOf(:{class} :Book) \
             SubClassOf(:Book <http://c.org/Work>) ObjectPropertyAssertion(:{name}uthor :pub :{name}nn) \
             DataPropertyAssertion(:pages _:x \"7\"^^xsd:integer))"
        );
        kb.absorb(parse_ontology(&text, name, name, &mut Vec::new()).unwrap());
    }
    kb
});

/// The value, unless it is an error. That must have a place and be printable.
fn accepted<T>(result: Result<T, Diagnostic>) -> Option<T> {
    result.inspect_err(|fault| assert!(fault.place.is_some() && !fault.to_string().is_empty(), "{fault}")).ok()
}

fn program(text: &str, symbols: &mut Symbols) -> Result<Program, Diagnostic> {
    let mut program = Program::default();
    parse_rules(&mut program, symbols, "fuzz.rules", text).map(|()| program)
}

fn spell(program: &Program, symbols: &Symbols) -> String {
    let alternatives = program.alternatives.iter().map(|alternative| symbols.spell_alternative(alternative));
    alternatives.chain(program.rules.iter().map(|rule| symbols.spell_rule(rule))).collect::<Vec<_>>().join("\n")
}

fn rules(text: &str) {
    let symbols = &mut KNOWLEDGE.symbols.clone();
    let Some(first) = accepted(program(text, symbols)) else { return };
    accepted(validate(&first, symbols, &mut Vec::new()));
    let (printed, constants) = (spell(&first, symbols), symbols.constants().len());
    let second = program(&printed, symbols).unwrap_or_else(|fault| panic!("{fault}\n{printed}"));
    assert_eq!(symbols.constants().len(), constants, "{printed}");
    // Variables may be numbered anew.
    let names = |program: &Program| {
        let constants = program.rules.iter().flat_map(|rule| rule.terms().map(|term| term.constant()));
        let choices = program.alternatives.iter().map(|alternative| alternative.choices.clone());
        (constants.collect::<Vec<_>>(), choices.collect::<Vec<_>>())
    };
    assert_eq!(names(&first), names(&second), "{printed}");
    assert_eq!(printed.split(['X', 'Y', 'Z', 'V']).next(), spell(&second, symbols).split(['X', 'Y', 'Z', 'V']).next());
}

fn queries(text: &str) {
    let symbols = &mut KNOWLEDGE.symbols.clone();
    let program = program("#prefix c: <http://c.org/> . 0.5::m_1. p(X) | -q(X, 1) :- Thesis(X).", symbols).unwrap();
    let Some(query) = accepted(parse_query(text, symbols, &program, &mut Vec::new())) else { return };
    for atom in query.atoms().filter(|atom| atom.predicate != Query::WILDCARD && atom.variables().count() == 0) {
        let printed = symbols.spell_atom(atom);
        let again = parse_query(&printed, symbols, &program, &mut Vec::new()).unwrap_or_else(|fault| panic!("{fault}"));
        assert_eq!(again.atoms().collect::<Vec<_>>(), [atom], "{printed}");
    }
}

fn alignments(text: &str) {
    if text.starts_with('<') {
        cells(text);
    }
}

fn tables(text: &str) {
    if !text.starts_with('<') {
        cells(text);
    }
}

fn cells(text: &str) {
    use AlignmentFormat::{BioMl, Csv, LogMap, Owl, Sssom, Xml};
    let Some(alignment) = accepted(parse_alignment(text, "fuzz", "m", &mut Vec::new())) else { return };
    assert!(alignment.cells.iter().all(|cell| (0.0..=1.0).contains(&cell.measure)));
    for format in [Xml, Sssom, BioMl, LogMap, Csv] {
        let mut warnings = Vec::new();
        let (written, count) = render_alignment(&alignment, format, &mut warnings);
        assert!(count == alignment.cells.len() || !warnings.is_empty());
        let again = parse_alignment(&written, "written", "m", &mut warnings);
        assert_eq!(again.map(|again| again.cells.len()), Ok(count), "{format:?}\n{written}");
    }
    let (bridge, _) = render_alignment(&alignment, Owl, &mut Vec::new());
    accepted(parse_ontology(&bridge, "bridge", "bridge", &mut Vec::new()));
    let (count, options) = (alignment.cells.len(), ResolveOptions { allow_wrong_files: true, ..<_>::default() });
    let tallies = resolve(&mut KNOWLEDGE.clone(), &[alignment], &options, &mut Vec::new()).unwrap().tallies;
    assert_eq!(tallies[0].used + tallies[0].skipped.values().sum::<usize>(), count);
}

fn ontologies(text: &str) {
    let mut warnings = Vec::new();
    let Some(kb) = accepted(parse_ontology(text, "fuzz", "o", &mut warnings)) else { return };
    assert!(kb.unread.is_empty() || !warnings.is_empty());
    assert!(kb.numbered().all(|(_, axiom)| !axiom.sentence(&kb.symbols).is_empty()));
}

#[cfg(test)]
mod tests {
    use std::{fs, panic, path::Path};

    /// The seeds, and every input that once failed.
    #[test]
    fn the_kept_inputs_pass() {
        for (name, target) in super::TARGETS {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(name);
            let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
            assert!(!paths.is_empty(), "{name}");
            for path in paths {
                let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
                assert!(panic::catch_unwind(|| target(&text)).is_ok(), "{}", path.display());
            }
        }
    }
}
