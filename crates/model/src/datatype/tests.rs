use super::*;

fn literal(lexical: &str, name: &str) -> Literal {
    Literal::typed(lexical, &format!("{XSD}{name}"))
}

fn range(name: &str, facets: &[(&str, Literal)]) -> DataRange {
    let mut symbols = Symbols::default();
    let facets = facets.iter().map(|(facet, value)| (facet.to_string(), symbols.literal(value.clone()))).collect();
    DataRange::new(&ClassExpression::Datatype(Box::new(Datatype { iri: format!("{XSD}{name}"), facets })), &symbols)
}

fn between(name: &str, low: &str, high: &str) -> DataRange {
    range(name, &[("minInclusive", literal(low, name)), ("maxInclusive", literal(high, name))])
}

/// The number of values that all the ranges hold, if it is below 5,000.
fn count<const N: usize>(ranges: [DataRange; N]) -> Option<usize> {
    match DataRange::intersection(ranges).extent(5000) {
        Extent::Only(values) => Some(values.len()),
        Extent::Enough => None,
        Extent::Unknown => panic!("the values were not counted"),
    }
}

#[test]
fn numbers_are_counted() {
    assert_eq!(count([range("byte", &[]), range("unsignedInt", &[])]), Some(128));
    assert_eq!(count([range("positiveInteger", &[]), range("nonPositiveInteger", &[])]), Some(0));
    assert_eq!(count([between("decimal", "-2.5", "1.5"), range("int", &[])]), Some(4));
    assert_eq!(count([between("decimal", "0.1", "0.10001")]), None);
    assert_eq!(count([range("int", &[]), range("decimal", &[]).complement()]), Some(0));
    assert_eq!(count([between("float", "0", "0")]), Some(2));
    assert_eq!(count([between("float", "1", "1.0000002")]), Some(3));
    assert_eq!(count([range("double", &[]), between("double", "-INF", "INF").complement()]), Some(1));
}

#[test]
fn primitive_datatypes_are_disjoint() {
    let names = ["decimal", "float", "double", "string", "boolean", "dateTime", "anyURI", "hexBinary", "base64Binary"];
    for (first, second) in names.iter().flat_map(|first| names.iter().map(move |second| (first, second))) {
        assert_eq!(DataRange::intersection([range(first, &[]), range(second, &[])]).is_empty(), first != second);
    }
}

#[test]
fn strings_have_lengths_and_spellings() {
    let length = |facet, length| range("string", &[(facet, literal(length, "integer"))]);
    assert_eq!(count([length("maxLength", "0")]), Some(1));
    assert_eq!(count([length("maxLength", "3"), length("minLength", "4")]), Some(0));
    assert_eq!(count([length("length", "3")]), None);
    assert_eq!(count([range("NCName", &[]), range("token", &[]).complement()]), Some(0));
    assert_eq!(range("Name", &[]).contains(&Literal::string("1st")), Some(false));
    assert_eq!(range("string", &[]).contains(&Literal::tagged("chat", "fr")), Some(false));
}

#[test]
fn times_compare_across_zones() {
    let day = between("dateTime", "2024-02-29T00:00:00Z", "2024-03-01T00:00:00Z");
    assert_eq!(day.contains(&literal("2024-03-01T00:30:00+01:00", "dateTime")), Some(true));
    assert_eq!(day.contains(&literal("2024-03-01T00:00:00.001Z", "dateTime")), Some(false));
    assert_eq!(day.contains(&literal("2024-02-29T12:00:00", "dateTime")), Some(false));
    assert_eq!(count([between("dateTime", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00Z")]), Some(1681));
}

#[test]
fn opaque_datatypes_clash_only_with_their_complement() {
    let date = || range("date", &[]);
    assert!(date().is_exact());
    assert_eq!(count([date(), range("string", &[])]), None);
    assert_eq!(count([date(), date().complement()]), Some(0));
    assert_eq!(date().contains(&literal("2024-01-01", "date")), Some(true));
    assert_eq!(date().contains(&Literal::string("2024-01-01")), None);
}

#[test]
fn what_is_not_understood_says_so() {
    let pattern = range("string", &[("pattern", Literal::string("a+"))]);
    assert!(!pattern.is_exact());
    assert_eq!(pattern.contains(&Literal::string("b")), None);
    assert_eq!(pattern.contains(&literal("1", "int")), Some(false));
    assert!(!DataRange::of_literal(&literal("one", "int")).is_exact());
}

#[test]
fn counts_agree_with_testing_every_byte() {
    fn random(rng: &mut fastrand::Rng, depth: u32) -> Test {
        let kind = if depth == 0 { rng.u32(..2) } else { rng.u32(..5) };
        let mut number = || format!("{}", f64::from(rng.i32(-12..12)) / 2.0);
        match kind {
            0 => Test::of_literal(&literal(&number(), "decimal")),
            1 => between("decimal", &number(), &number()).0,
            2 => Test::Not(Box::new(random(rng, depth - 1))),
            3 => Test::All(vec![random(rng, depth - 1), random(rng, depth - 1)]),
            _ => Test::Any(vec![random(rng, depth - 1), random(rng, depth - 1)]),
        }
    }
    for seed in 0..300 {
        let tested = DataRange(random(&mut fastrand::Rng::with_seed(seed), 3));
        let expected = (-128..128).filter(|n| tested.contains(&literal(&n.to_string(), "int")) == Some(true)).count();
        assert_eq!(count([tested, range("byte", &[])]), Some(expected), "seed {seed}");
    }
}
