//! An error shows the place, the cause and what to try.

use super::{program, query, symbols};
use crate::Diagnostic;

/// The text that the error underlines.
fn underlined(fault: &Diagnostic) -> String {
    let (text, column, width) = fault.place.clone().and_then(|place| place.excerpt).unwrap_or_default();
    text.chars().skip(column).take(width).collect()
}

#[test]
fn an_error_reads_as_a_whole() {
    let fault = query("a, Thesys(pub)", &mut symbols()).unwrap_err().to_string();
    let lines = ["no class or property is called `Thesys`", "  query: a, Thesys(pub)", "            ^^^^^^"];
    assert_eq!(fault, lines.join("\n") + "\n  did you mean source:Thesis?");
}

#[test]
fn each_fault_in_a_rule_file_has_its_place_and_its_advice() {
    let cases = [
        ("p(é) q(a).", " ", "end each statement with a full stop"),
        ("a ; b :- c.", " ", "write `|`"),
        ("p(a, ).", ")", "expected a variable, a name, a string or a number"),
        ("p(a", "", "but the text ends"),
        ("p('a').", "'", "plain double quotes"),
        ("p(\"a).", "\"", "no closing quote"),
        (r#"p("C:\dir")."#, "\"", "unknown escape"),
        (r#"p("\uD83D")."#, "\"", "four hexadecimal digits"),
        ("p(\"1\"^^int).", "int", "write xsd:date"),
        ("// note", "/", "a comment starts with `%`"),
        ("# note", "#", "a comment starts with `%`"),
        ("a :- \\+ b.", "\\", "write `not`"),
        ("a :- not not b.", "not", "expected a name"),
        ("#show p.", "#show", "there are #prefix"),
        ("#version 2.", "#version 2", "a later release"),
        ("#prefix ex <http://x/>.", "#prefix ex <http://x/>", "write #prefix ex:"),
        ("0.6::a; 0.7::b.", "0.6::a; 0.7::b", "sum to 1.3"),
        ("0.5::p(X).", "0.5::p(X)", "name the choice"),
        ("0.5::a :- b.", "0.5::a", "name the choice"),
        ("0.5::a. 0.5::a.", "", "`a` is a choice twice"),
        ("0.5::p(a). p(X) :- q(X).", "", "no rule may derive it"),
        ("0.5::p(a). p(b). p(a).", "", "`p(a)` is a choice"),
        ("Book(a).", "Book", "write source:Book or 101:Book"),
        ("p(ann).", "ann", "write <http://a.org/#ann> or <http://b.org/ann>"),
        ("sauce:Book(a).", "sauce:Book", "the ontologies are called source, 101"),
        ("source:Boook(a).", "source:Boook", "did you mean source:Book"),
        ("Thesis(a, b).", "Thesis", "takes one argument"),
        ("source:*(a).", "source:*", "only for a predicate of a query"),
        ("a :- DL[Thesis <= Novel](X).", "DL[Thesis <= Novel](X)", "an inclusion has no arguments"),
    ];
    for (text, place, advice) in cases {
        let fault = program(&format!("% The fault is on line 3.\nfine.\n{text}"), &mut symbols()).expect_err(text);
        assert!(fault.to_string().contains("my.rules:3: ") && fault.to_string().contains(advice), "{fault}");
        assert_eq!(underlined(&fault), place, "{fault}");
    }
}

#[test]
fn each_fault_in_a_query_has_its_place_and_its_advice() {
    let cases = [
        ("", "", "expected a name"),
        ("a | b | c", "|", "write `;` for \"or\""),
        ("a b", "b", "expected `,`, `;`, `|` or the end"),
        ("(a, b", "", "expected `)`"),
        ("Thesis", "Thesis", "takes one argument"),
        ("p(a, b)", "p", "takes one argument"),
        ("unheard(a)", "unheard", "load the ontology with -o"),
        ("source:*(X), 101:*(X)", "101:*", "the same class or property"),
        ("source:*", "source:*", "one argument for classes"),
        ("DL[Thesis](pub)", "DL", "only in a rule"),
    ];
    for (text, place, advice) in cases {
        let fault = query(text, &mut symbols()).expect_err(text);
        assert!(fault.to_string().contains("query: ") && fault.to_string().contains(advice), "{fault}");
        assert_eq!(underlined(&fault), place, "{fault}");
    }
}

#[test]
fn what_passes_a_limit_is_refused_without_overflowing_the_stack() {
    for (open, close) in [("(", ")"), ("not ", ""), ("a, not (b; ", ")")] {
        let nested = |depth: usize| query(&(open.repeat(depth) + "a" + &close.repeat(depth)), &mut symbols());
        assert!(nested(100).is_ok());
        assert_eq!(nested(100_000).unwrap_err().message, "a query nests at most 200 deep");
    }
    let refusal = |text: String| program(&text, &mut symbols()).unwrap_err().message;
    assert_eq!(refusal(format!("p({}a).", "a, ".repeat(300))), "an atom has at most 64 arguments");
    assert_eq!(refusal(format!("a :- {}b.", "b, ".repeat(1000))), "a body has at most 1000 conditions");
    assert!(refusal("p(".repeat(100_000)).starts_with("expected `,` or `)`"));
}
