//! Every syntax gives the same axioms.

use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser, RdfSerializer};

use crate::{assert_says, parse, rdf_xml, sentences};

const FUNCTIONAL: &str = include_str!("samples/library.ofn");
const RDF_XML: &str = include_str!("samples/library.rdf");

/// RDF/XML as oxrdfio reads it and writes it in another syntax.
pub fn translated(rdf_xml: &str, format: RdfFormat) -> String {
    let mut writer = RdfSerializer::from_format(format).for_writer(Vec::new());
    let parser = RdfParser::from_format(RdfFormat::RdfXml).lenient().with_base_iri("http://example.org/").unwrap();
    for quad in parser.for_slice(rdf_xml) {
        let mut quad = quad.unwrap();
        if format.supports_datasets() {
            quad.graph_name = oxrdf::NamedNode::new_unchecked("http://example.org/graph").into();
        }
        writer.serialize_quad(&quad).unwrap();
    }
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

#[test]
fn every_kind_of_axiom_is_read() {
    assert_says(&parse(FUNCTIONAL), &include_str!("samples/library.txt").lines().collect::<Vec<_>>());
}

#[test]
fn every_syntax_gives_the_same_ontology() {
    let written = [RDF_XML, include_str!("samples/library.ttl"), include_str!("samples/library.owx")];
    let written = written.into_iter().chain([FUNCTIONAL, include_str!("samples/library.omn")]).map(str::to_owned);
    let json = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
    let formats = [RdfFormat::NTriples, RdfFormat::NQuads, RdfFormat::TriG, RdfFormat::RdfXml, json];
    let expected = sentences(&parse(FUNCTIONAL));
    for text in written.chain(formats.map(|format| translated(RDF_XML, format))) {
        for line_end in ["\n", "\r\n", "\r"] {
            let kb = parse(&text.replace('\n', line_end));
            assert_eq!(sentences(&kb), expected, "{text:.200}");
            assert_eq!(kb.symbols.ontologies[0].iri.as_deref(), Some("http://example.org/library"), "{text:.200}");
            assert_eq!(kb.symbols.classes().count(), 6, "{text:.200}");
            let labels: Vec<&str> = kb.labels.iter().map(|(_, label)| &**label).collect();
            assert_eq!((labels, kb.unread), (vec!["book", "Bücher & Co"], vec![]), "{text:.200}");
        }
    }
}

#[test]
fn manchester_syntax_may_have_no_break_spaces() {
    let kb = parse("Prefix: : <http://x/>\nOntology:\nClass: A SubClassOf: r\u{a0}some\u{a0}B");
    assert_says(&kb, &["A is a subclass of (r some B)"]);
}

#[test]
fn obo_has_the_meaning_of_its_specification() {
    let kb = parse(include_str!("samples/parts.obo"));
    assert_says(&kb, &include_str!("samples/parts.txt").lines().collect::<Vec<_>>());
    assert_eq!(kb.labels.iter().map(|(_, label)| &**label).collect::<Vec<_>>(), ["one", "uno", "eins"]);
}

#[test]
fn obo_may_carry_owl_in_its_header() {
    let header = r"owl-axioms: Prefix(:=<http://x/>)\n\nOntology(\n# Classes!\n\nDisjointClasses(:A :B :C)\n)";
    assert_says(&parse(&format!("format-version: 1.2\n{header}\n")), &["A, B and C are disjoint"]);
}

#[test]
fn the_corners_of_rdf_xml_are_read_as_oxrdfio_reads_them() {
    let text = rdf_xml(
        r#"<!DOCTYPE r [<!ENTITY e "http://example.org/#">]>"#,
        "<owl:Class rdf:ID='A'>
           <rdfs:subClassOf rdf:parseType='Resource'>
             <owl:onProperty><owl:ObjectProperty rdf:about='#r'/></owl:onProperty>
             <owl:someValuesFrom rdf:nodeID='n'/>
           </rdfs:subClassOf>
           <rdfs:subClassOf xml:base='http://example.org/a/b' rdf:resource='../B'/>
           <rdfs:comment rdf:parseType='Literal'><b>not <i>a</i> node</b></rdfs:comment>
         </owl:Class>
         <rdf:Description rdf:nodeID='n'><o:unionOf xmlns:o='http://www.w3.org/2002/07/owl#' rdf:parseType='Collection'>
           <rdf:Description rdf:about='&e;C'/><rdf:Description rdf:about='&e;D'/>
         </o:unionOf></rdf:Description>
         <A rdf:about='#a' xml:lang='en' xmlns:e='http://example.org/#' e:name='x &amp; y'>
           <note>&#233;&lt;&amp;></note><r><rdf:Description rdf:about='#b' rdf:type='&e;C'/></r>
         </A>",
    );
    let expected = [
        "A is a subclass of (r some (C or D))",
        "A is a subclass of B",
        "a is a A",
        "b is a C",
        "name(a, \"x & y\")",
        "note(a, \"é<&>\")",
        "r(a, b)",
    ];
    assert_says(&parse(&text), &expected);
    assert_says(&parse(&text.replace("&lt;&amp;>", "<![CDATA[<&>]]>")), &expected);
    assert_says(&parse(&translated(&text, RdfFormat::NTriples)), &expected);
}
