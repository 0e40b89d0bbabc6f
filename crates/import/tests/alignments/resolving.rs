//! From cells to a mapping.

use credalign_import::{Reason, ResolveOptions, Resolved, normalise, resolve, symbols_of};
use credalign_model::{Alignment, Half, Kind, KnowledgeBase, Ontology, Side};

use crate::parse;

/// Two ontologies, `s` and `t`. Both have the class `http://shared#X`, and in `t` the class `p` is also a property.
fn knowledge() -> KnowledgeBase {
    let mut kb = KnowledgeBase::default();
    for name in ["s", "t"] {
        let ontology = Some(kb.symbols.add_ontology(Ontology { name: name.into(), iri: None }));
        let kinds = [("A B C%20D é", Kind::Class), ("p q", Kind::ObjectProperty), ("d", Kind::DataProperty)];
        for (locals, kind) in kinds {
            locals.split(' ').for_each(|l| _ = kb.symbols.predicate(ontology, format!("http://{name}#{l}"), kind));
        }
        kb.symbols.predicate(ontology, "http://shared#X", Kind::Class);
        kb.symbols.individual(&format!("http://{name}#i"));
        if name == "t" {
            kb.symbols.predicate(ontology, "http://t#p", Kind::Class);
        }
    }
    kb
}

/// Rows such as `s#A,t#B,=,0.5`, apart by `;`.
fn alignment(matcher: &str, rows: &str) -> Alignment {
    let rows = rows.split(';').map(|row| format!("http://{}\n", row.trim().replacen(',', ",http://", 1)));
    let text = format!("entity1,entity2,relation,measure\n{}", rows.collect::<String>());
    Alignment { matcher: matcher.into(), ..parse(&text).0 }
}

fn resolved(alignments: &[Alignment], options: &ResolveOptions) -> (Resolved, Vec<String>) {
    let mut warnings = Vec::new();
    (resolve(&mut knowledge(), alignments, options, &mut warnings).unwrap(), warnings)
}

fn shown(resolved: &Resolved) -> Vec<String> {
    resolved.mapping.correspondences.iter().map(|found| found.cell.to_string().replace("http://", "")).collect()
}

#[test]
fn cells_get_the_spelling_and_direction_of_the_ontologies() {
    let rows = "T#%C3%A9,S#C D,<; shared#X,s#A,<; t#i,s#i,=; old/B,t#p,=; s#p,t#p,>";
    let options = ResolveOptions { namespaces: vec![("http://old/".into(), "http://s#".into())], ..<_>::default() };
    let (found, warnings) = resolved(&[alignment("m", rows)], &options);
    assert_eq!(shown(&found), ["s#A > shared#X", "s#B = t#p", "s#C%20D > t#é", "s#i = t#i", "s#p > t#p"]);
    assert!(matches!(found.mapping.correspondences[1].right, Side::Class(_)));
    assert!(matches!(found.mapping.correspondences[4].right, Side::Property(_)));
    assert!(warnings.len() == 2 && warnings.iter().all(|warning| warning.contains("letter case")), "{warnings:?}");
}

#[test]
fn each_cell_that_is_left_out_has_its_reason() {
    let cases = [
        ("s#A,other#A,=", Reason::OtherOntology),
        ("s#A,t#Gone,=", Reason::UnknownEntity),
        ("s#A,t#q,=", Reason::ClassWithProperty),
        ("s#d,t#q,=", Reason::ObjectWithDataProperty),
        ("s#i,t#A,=", Reason::IndividualWithOther),
        ("s#i,t#i,<", Reason::OrderedIndividuals),
        ("s#A,t#A,overlaps", Reason::UnknownRelation),
        ("s#A,t#A,?", Reason::Neutral),
        ("s#A,t#A,not =", Reason::Denial),
        ("s#A,s#A,=", Reason::SameEntity),
        ("t#B,s#B,>,0.6", Reason::Duplicate),
        ("s#A,t#A,=,0.4", Reason::BelowThreshold),
    ];
    for (row, reason) in cases {
        let options = ResolveOptions { threshold: 0.5, ..<_>::default() };
        let (found, warnings) = resolved(&[alignment("m", &format!("{row}; s#B,t#B,<,0.7"))], &options);
        assert_eq!((found.tallies[0].used, &found.tallies[0].skipped), (1, &[(reason, 1)].into()), "{row}");
        assert_eq!(found.mapping.correspondences[0].cell.measure, 0.7);
        assert!(warnings[0].starts_with("m: left out 1 cell "), "{warnings:?}");
    }
}

#[test]
fn a_denial_cancels_only_its_own_matchers_cell() {
    let alignments = [alignment("m", "s#A,t#A,<,0.8; t#A,s#A,not >"), alignment("n", "s#A,t#A,<,0.6")];
    let (found, _) = resolved(&alignments, &ResolveOptions::default());
    assert_eq!(found.tallies[0].skipped, [(Reason::Denial, 1), (Reason::Denied, 1)].into());
    assert_eq!(found.mapping.correspondences[0].measure(), 0.6);
}

#[test]
fn matchers_vote_and_number_their_own_cells() {
    let alignments = [alignment("n", "s#B,t#B,=,0.5"), alignment("m", "s#B,t#B,=,0.5"), alignment("m", "s#A,t#Gone,=")];
    let mapping = resolved(&alignments, &ResolveOptions::default()).0.mapping;
    assert_eq!(mapping.matchers, ["m", "n"]);
    let [united] = mapping.correspondences.as_slice() else { panic!("{mapping:?}") };
    assert_eq!(united.votes.iter().map(|vote| (vote.matcher, vote.number)).collect::<Vec<_>>(), [(0, 2), (1, 1)]);
    assert_eq!(united.cell.measure, 0.75);
}

#[test]
fn the_order_of_files_and_cells_does_not_matter() {
    let names = ["s#A", "s#B", "S#A", "t#A", "t#B", "t#p", "s#p", "s#i", "t#i", "shared#X", "t#Gone"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut alignments = ["m", "m", "n"].map(|matcher| {
            let mut row = |_| {
                let [first, second] = [(); 2].map(|()| random.choice(names).unwrap());
                format!("{first},{second},{},0.{}", random.choice(["=", "<", ">", "%"]).unwrap(), random.u8(1..4))
            };
            alignment(matcher, &(0..25).map(&mut row).collect::<Vec<_>>().join(";"))
        });
        let (before, warnings) = resolved(&alignments, &ResolveOptions::default());
        assert!(before.tallies.iter().all(|tally| tally.used + tally.skipped.values().sum::<usize>() == 25));
        random.shuffle(&mut alignments);
        alignments.iter_mut().for_each(|alignment| random.shuffle(&mut alignment.cells));
        let (after, same_warnings) = resolved(&alignments, &ResolveOptions::default());
        assert_eq!((after.mapping, same_warnings), (before.mapping, warnings));
    }
}

#[test]
fn wrong_files_are_an_error_that_offers_a_namespace() {
    let wrong = [alignment("m", "one#A,two#B,=")];
    let error = resolve(&mut knowledge(), &wrong, &ResolveOptions::default(), &mut Vec::new()).unwrap_err().to_string();
    assert!(error.contains("'http://one#=http://s#'") && error.contains("'http://two#=http://t#'"), "{error}");
    let (found, _) = resolved(&wrong, &ResolveOptions { allow_wrong_files: true, ..<_>::default() });
    assert_eq!(found.tallies[0].skipped, [(Reason::OtherOntology, 1)].into());
}

#[test]
fn edoal_restrictions_become_class_expressions() {
    let on = |property: &str| format!("<onAttribute><Relation about='http://s#{property}'/></onAttribute>");
    let compare = |how: &str, value: &str| format!("<comparator resource='&edoal;{how}'/><value>{value}</value>");
    let (class, instance) = ("<Class about='http://s#A'/>", "<Instance about='http://s#i'/>");
    let path = "<onAttribute><Relation><compose><Relation about='http://s#p'/><Relation><inverse>\
        <Relation about='http://s#q'/></inverse></Relation></compose></Relation></onAttribute>";
    let cases = [
        ("Domain", on("p") + &format!("<class>{class}</class>"), Some("s:p only s:A")),
        ("Domain", format!("{path}<exists>{class}</exists>"), Some("s:p some (inverse s:q some s:A)")),
        ("Value", on("p") + &compare("equals", instance), Some("s:p value i")),
        (
            "Value",
            on("d") + &compare("lower-than", "<Literal string='18'/>"),
            Some("s:d some xsd:decimal[maxExclusive 18]"),
        ),
        ("Type", on("d") + "<datatype>xsd:int</datatype>", Some("s:d only xsd:int")),
        ("Occurence", on("p") + &compare("greater-than", "2"), Some("s:p min 3")),
        ("Occurence", on("p") + &compare("lower-than", "1"), Some("not (s:p some owl:Thing)")),
        ("Occurence", path.to_owned() + &compare("equals", "2"), None),
        ("Value", on("d") + &compare("equals", "<Apply operator='f'/>"), None),
    ];
    for (kind, content, expected) in cases {
        let tag = format!("Attribute{kind}Restriction");
        let text = format!(
            "<Cell><entity1 resource='http://t#B'/><entity2><{tag}>{content}</{tag}></entity2><relation>></relation></Cell>"
        );
        let mut kb = knowledge();
        let found = resolve(&mut kb, &[parse(&text).0], &ResolveOptions::default(), &mut Vec::new()).unwrap();
        let said = found.mapping.correspondences.first().map(|cell| cell.axioms(Half::Forward).unwrap());
        let said = said.map(|axioms| axioms[0].sentence(&kb.symbols));
        assert_eq!(said, expected.map(|class| format!("({class}) is a subclass of t:B")));
        assert_eq!(found.tallies[0].skipped.contains_key(&Reason::Inexpressible), expected.is_none());
    }
}

#[test]
fn a_reference_can_stand_in_for_the_ontologies() {
    let reference = alignment("r", "s#é,t#A,=");
    let run = alignment("m", "T#New,S#%C3%A9,<,0.2; s#é,t#New,>,0.4; t#A,other#Z,=; s#é,t#A,not =");
    let normal = normalise(&run, &symbols_of(&reference), &[], &mut Vec::new());
    assert_eq!(normal.cells, alignment("m", "other#Z,t#A,=; s#é,t#New,>,0.4").cells);
}
