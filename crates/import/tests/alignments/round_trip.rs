//! What is written is read back, in every format that can hold it.

use credalign_import::{AlignmentFormat as Format, render_alignment};
use credalign_model::{Alignment, Cell, Comparator, Entity, Expression, Literal, Relation, Sort, XSD};
use fastrand::Rng;

use crate::parse;

const READABLE: [Format; 5] = [Format::Xml, Format::Sssom, Format::Csv, Format::LogMap, Format::BioMl];

fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

fn iri(random: &mut Rng) -> String {
    let namespaces =
        ["http://a.org/o#", "https://b.org/o/", "http://purl.obolibrary.org/obo/GO_", "urn:x:", "http://c.org/owl#"];
    let locals = ["A", "é", "a,b", "a;b", "a&b=c", "it's", "%41", "漢", "(a)", "0001", "a:b"];
    [pick(random, &namespaces), pick(random, &locals)].concat()
}

fn text(random: &mut Rng) -> String {
    let pieces =
        ["=1+1", "-", "@x", "'", "\"", "a\tb", "a\nb", "|", ",", ";", "<&>", "#", "é", ": x", "%7C", "\\", "no"];
    (0..random.usize(1..4)).map(|_| pick(random, &pieces)).collect()
}

fn metadata(random: &mut Rng) -> Vec<(String, String)> {
    let keys = ["comment", "creator_label", "http://example.org/ns#note", "Checked by", "mapping_tool"];
    let all = keys.map(|key| (key.to_owned(), text(random)));
    all.into_iter().filter(|_| random.bool()).collect()
}

fn alignment(random: &mut Rng) -> Alignment {
    use Relation::{Above, Below, Disjoint, Equivalent, Neutral, Other};
    let relations = [Equivalent, Below, Above, Disjoint, Neutral, Other("skos:closeMatch".into()), Below.denial()];
    let cell = |random: &mut Rng| {
        let measures = [0.0, 1.0, 1e-9, random.f64()];
        let cell = Cell::new(&*iri(random), &*iri(random), pick(random, &relations), pick(random, &measures));
        Cell { metadata: metadata(random), ..cell }
    };
    Alignment {
        cells: (0..random.usize(..8)).map(|_| cell(random)).collect(),
        ontologies: [(); 2].map(|()| random.bool().then(|| iri(random))),
        metadata: metadata(random),
        ..Alignment::default()
    }
}

fn holds(format: Format, relation: &Relation) -> bool {
    match format {
        Format::Xml => relation.denied().is_none(),
        Format::Sssom => *relation != Relation::Neutral,
        Format::LogMap => ["=", "<", ">", "?"].contains(&relation.as_str()),
        Format::BioMl => *relation == Relation::Equivalent,
        _ => true,
    }
}

#[track_caller]
fn assert_kept<'a>(before: impl IntoIterator<Item = &'a (String, String)>, after: &[(String, String)], text: &str) {
    before.into_iter().for_each(|pair| assert!(after.contains(pair), "{pair:?} is not in {after:?}\n{text}"));
}

#[test]
fn cells_and_metadata_survive_a_chain_of_formats() {
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let mut before = alignment(random);
        for _ in 0..3 {
            let (format, mut warnings) = (pick(random, &READABLE), Vec::new());
            let (text, count) = render_alignment(&before, format, &mut warnings);
            let after = parse(&text).0;
            let held: Vec<&Cell> = before.cells.iter().filter(|cell| holds(format, &cell.relation)).collect();
            assert_eq!((count, after.cells.len()), (held.len(), held.len()), "seed {seed}\n{text}");
            assert_eq!(warnings.iter().any(|w| w.contains("left out")), held.len() < before.cells.len());
            for (old, new) in held.iter().zip(&after.cells) {
                assert_eq!((old.key(), old.measure), (new.key(), new.measure), "seed {seed}\n{text}");
                if matches!(format, Format::Xml | Format::Sssom | Format::Csv) {
                    assert_kept(old.notes(), &new.metadata, &text);
                } else if old.notes().next().is_some() {
                    assert!(warnings.iter().any(|warning| warning.contains("metadata")));
                }
            }
            if matches!(format, Format::Xml | Format::Sssom) {
                assert_eq!(after.ontologies, before.ontologies);
                assert_kept(&before.metadata, &after.metadata, &text);
            }
            before = after;
        }
    }
}

#[test]
fn no_field_of_written_csv_is_a_formula() {
    for seed in 0..200 {
        let (text, _) = render_alignment(&alignment(&mut Rng::with_seed(seed)), Format::Csv, &mut Vec::new());
        for record in csv::Reader::from_reader(text.as_bytes()).into_records() {
            assert!(record.unwrap().iter().all(|field| field == "=" || !field.starts_with(['=', '+', '-', '@'])));
        }
    }
}

fn expression(random: &mut Rng, sort: Sort, depth: u32) -> Expression {
    use Expression as E;
    if depth == 0 {
        return E::Named(sort, iri(random));
    }
    let how = pick(random, &[Comparator::Less, Comparator::AtMost, Comparator::Equal, Comparator::Greater]);
    let datatype = format!("{XSD}date");
    let literals = [Literal::string(&text(random)), Literal::tagged("a", "en"), Literal::decimal("1.5").unwrap()];
    let (value, choice) = (Box::new(E::Literal(pick(random, &literals))), random.u8(..8));
    let mut part = |sort| {
        let depth = random.u32(..depth);
        Box::new(expression(random, sort, depth))
    };
    match (sort, choice) {
        (_, 0) => E::And(sort, vec![*part(sort), *part(sort)]),
        (_, 1) => E::Or(sort, vec![*part(sort), *part(sort)]),
        (_, 2) => E::Not(sort, part(sort)),
        (Sort::Class, 3) => E::Exists(part(Sort::Relation), part(sort)),
        (Sort::Class, 4) => E::All(part(Sort::Relation), part(sort)),
        (Sort::Class, 5) => E::Value(part(Sort::Property), how, value),
        (Sort::Class, 6) => E::Type(part(Sort::Property), datatype),
        (Sort::Class, _) => E::Occurrence(part(Sort::Relation), how, depth),
        (_, 3 | 4) => E::Compose(sort, vec![*part(Sort::Relation), *part(sort)]),
        (_, 5) => E::Domain(sort, part(Sort::Class)),
        (Sort::Relation, 6) => E::Inverse(part(sort)),
        (Sort::Relation, _) => E::Codomain(part(Sort::Class)),
        (_, 6) => E::PropertyValue(how, value),
        _ => E::PropertyType(datatype),
    }
}

#[test]
fn edoal_is_written_back_and_its_axioms_are_rdf() {
    let mut bridged = 0;
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let sort = pick(random, &[Sort::Class, Sort::Relation, Sort::Property]);
        let complex = Entity::Complex(Box::new(expression(random, sort, 3)));
        let cells = vec![Cell::new(complex, "http://b.org/y", Relation::Equivalent, 0.5)];
        let alignment = Alignment { cells, ..Alignment::default() };
        let (xml, _) = render_alignment(&alignment, Format::Xml, &mut Vec::new());
        assert_eq!(parse(&xml).0.cells[0].key(), alignment.cells[0].key(), "seed {seed}\n{xml}");
        let mut warnings = Vec::new();
        let (owl, count) = render_alignment(&alignment, Format::Owl, &mut warnings);
        assert!(count == 1 || !warnings.is_empty());
        bridged += count;
        for text in [xml, owl] {
            let parser = oxrdfio::RdfParser::from_format(oxrdfio::RdfFormat::RdfXml).lenient();
            parser.for_slice(&text).for_each(|triple| _ = triple.unwrap_or_else(|error| panic!("{error}\n{text}")));
        }
    }
    assert!(bridged > 200, "{bridged}");
}
