//! Files as people bring them.

use std::fs;

use credalign_import::{AlignmentFormat, parse_alignment, read_alignment, render_alignment};

use crate::parse;

fn cells(text: &str) -> Vec<String> {
    parse(text).0.cells.iter().map(|cell| format!("{cell} {}", cell.measure)).collect()
}

fn refusal(text: &str) -> String {
    parse_alignment(text, "m", "m", &mut Vec::new()).unwrap_err().to_string()
}

const ENDS: &str = r#"<entity1 rdf:resource="a:x"/><entity2 rdf:resource="b:y"/>"#;

#[test]
fn one_cell_in_many_forms() {
    let xml = [
        format!("<Cell>{ENDS}<relation><</relation><measure>.5</measure></Cell>"),
        format!("<al:Cell al:measure='0.5'>{ENDS}<al:relation><![CDATA[<]]></al:relation></al:Cell>"),
        format!("<rdf:Description>{ENDS}<relation>&#60;</relation><measure> 50% </measure></rdf:Description>"),
        format!(
            "<!DOCTYPE r [<!-- <!ENTITY h '1'> --><!ENTITY five '5'><!ENTITY h '0.&five;'>]>
             <map>{ENDS}<relation>SubsumedBy</relation><measure>&h;</measure></map>"
        ),
    ];
    let tables = [
        "sep=;\r\nScore;Target;Relation;Source\r\n0,5;b:y;<;a:x\r\n",
        "source, target, relation, confidence\r \"a:x\", \"b:y\", <, 0.5\r",
        "Draft|2\n\nentity1|entity2|relation|measure\na:x|b:y|<|0.5\nentity1|entity2|relation|measure\n",
        "# made by hand\na:x\tb:y\t0.5\t<\n# the end\n",
        "mouse,predicate,human,p\na:x,rdfs:subClassOf,b:y,0.5\n",
    ];
    for text in xml.iter().map(String::as_str).chain(tables) {
        assert_eq!(cells(text), ["a:x < b:y 0.5"], "{text}");
    }
}

#[test]
fn what_cannot_be_read_safely_is_refused_with_its_line() {
    let laughs: String = (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(9))).collect();
    let faults = [
        (format!("<!DOCTYPE r [<!ENTITY e0 ''>{laughs}]>\n<r>&e11;</r>"), "limit on entity expansion"),
        ("<!DOCTYPE r [<!ENTITY e '&e;'>]>\n<r a='&e;'/>".into(), "limit on entity expansion"),
        ("<!DOCTYPE r [<!ENTITY e SYSTEM 'other.txt'>]>\n<r>&e;</r>".into(), "never opened"),
        (format!("<r>\n{}", "<a>".repeat(100_000)), "nest deeper"),
        ("<Alignment>\n<Cell><entity1 resource='a:x'/></Cell></Alignment>".into(), "no `entity2`"),
        (format!("<Alignment>\n<Cell>{ENDS}{ENDS}</Cell></Alignment>"), "more than one `entity1`"),
        (format!("<Cell>{ENDS}\n<measure>NaN</measure></Cell>"), "`NaN` is not a number"),
        ("entity1,entity2,measure\na:x,b:y,0,5\n".into(), "4 fields"),
        ("a:x,b:y,1\na:x,b:z,0,5\n".into(), "not clear"),
        ("entity1\tentity2\tnote\na:x\tb:y\t\"5 inch\na:u\tb:v\tok\n".into(), "never closed"),
        ("#curie_map:\n#  a: b: c\nsubject_id\tobject_id\n".into(), "not YAML"),
        ("#a: b\nobject_id\tmapping_justification\nb:y\tsemapv:LexicalMatching\n".into(), "no column `subject_id`"),
    ];
    for (text, cause) in faults {
        let error = refusal(&text);
        assert!(error.contains(cause) && error.contains("m:2"), "{cause}: {error}");
    }
    assert!(
        refusal("@prefix owl: <http://www.w3.org/2002/07/owl#> .\nx:a x:p x:b, x:c, x:d .").contains("an ontology")
    );
}

#[test]
fn guesses_and_losses_are_warnings() {
    let cases = [
        ("entity1,entity2,relation,certainty\na:x,b:y,=,0.5\n", "no column is called measure"),
        ("entity1,entity2\na:x,b:y\na:z,\n", "1 row without two entities, the first on line 3"),
        ("entity1,entity2,measure\na:x,b:y", "may be cut off"),
        ("a:x|b:y|=|-0.2", "clamped 1 measure"),
        ("subject_id\tobject_id\nGO:1\towl:Thing\n", "no curie_map declares GO,"),
    ];
    for (text, cause) in cases {
        let (alignment, warnings) = parse(text);
        assert!(alignment.cells.len() == 1 && warnings.len() == 1 && warnings[0].contains(cause), "{warnings:?}");
    }
}

#[test]
fn the_sssom_header_may_stand_beside_the_table_or_come_from_a_spreadsheet() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("set.sssom.tsv");
    fs::write(&table, "subject_id\tpredicate_id\tobject_id\ns:a\tskos:narrowMatch\tt:b\n").unwrap();
    fs::write(folder.path().join("set.sssom.yml"), "curie_map: {s: 'http://s#', t: 'http://t/'}\n").unwrap();
    let beside = read_alignment(&table, "m", &mut Vec::new()).unwrap();
    assert_eq!(beside.cells[0].to_string(), "http://s#a > http://t/b");
    let saved = "# curie_map:,,\n\"#   s: \"\"http://s#\"\"\",,\n#   t: http://t/,,\n\
        subject_id,predicate_id,object_id\ns:a,skos:narrowMatch,t:b\n";
    assert_eq!(parse(saved).0.cells, beside.cells);
}

#[test]
fn a_measure_that_only_some_rows_lack_is_a_warning() {
    let (alignment, warnings) = parse("a:x|b:x|=|0.5|cls\na:y|b:y|=||cls\n");
    assert_eq!(alignment.cells.iter().map(|cell| cell.measure).collect::<Vec<_>>(), [0.5, 1.0]);
    assert_eq!(warnings, ["m: took the measure for 1 in 1 row with none"]);
    assert!(parse("a:x|b:x|=\na:y|b:y|=\n").1.is_empty());
}

#[test]
fn a_remark_below_the_sssom_header_is_a_warning() {
    let text = "#curie_map:\n#  a: http://a/\n#license: none\n# Exported: today\nsubject_id\tobject_id\na:x\ta:y\n";
    assert_eq!(cells(text), ["http://a/x = http://a/y 1"]);
    assert!(parse(text).1[0].ends_with("Exported: today"));
}

#[test]
fn a_second_column_of_the_same_name_never_takes_the_place_of_the_first() {
    let (alignment, _) = parse("subject_id,object_id,confidence,Confidence,Object ID\nurn:x,urn:y,0.5,0.9,urn:z\n");
    for format in [AlignmentFormat::Csv, AlignmentFormat::Sssom] {
        assert_eq!(cells(&render_alignment(&alignment, format, &mut Vec::new()).0), ["urn:x = urn:y 0.5"]);
    }
}
