#!/usr/bin/env python3
"""Checks that other tools read what credalign writes: sssom validates the SSSOM, and rdflib reads the XML and OWL.

Usage: scripts/check_written_files.py BINARY
"""

import csv
import logging
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote

from rdflib import OWL, RDF, RDFS, Graph, Namespace, URIRef
from rdflib.term import Node
from sssom.constants import SchemaValidationType
from sssom.parsers import parse_sssom_table
from sssom.validators import validate

ROOT = Path(__file__).resolve().parent.parent
OAEI = Path(os.environ.get("CREDALIGN_SHARED", ROOT.parent / "shared")) / "oaei"
ALIGN = Namespace("http://knowledgeweb.semanticweb.org/heterogeneity/alignment#")
PREDICATES = {"skos:exactMatch": "=", "owl:equivalentClass": "=", "skos:broadMatch": "<", "skos:narrowMatch": ">"}
AXIOMS: dict[Node | None, str] = {
    OWL.equivalentClass: "=",
    OWL.equivalentProperty: "=",
    RDFS.subClassOf: "<",
    RDFS.subPropertyOf: "<",
}

Cell = tuple[str, str, str, float]


def convert(binary: str, source: Path, out: Path, ontologies: list[Path]) -> Path:
    options = [f"--ontology={ontology}" for ontology in ontologies]
    subprocess.run([binary, "convert", source, out, *options], check=True, capture_output=True)
    return out


def cells_of_csv(path: Path) -> list[Cell]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if not row["relation"].startswith("not ")]
    return [(row["entity1"], row["entity2"], row["relation"], float(row["measure"])) for row in rows]


def cells_of_xml(path: Path) -> list[Cell]:
    graph = Graph().parse(path, format="xml")
    alignment = graph.value(predicate=RDF.type, object=ALIGN.Alignment)
    fields = (ALIGN.entity1, ALIGN.entity2, ALIGN.relation, ALIGN.measure)
    rows = ([str(graph.value(cell, field)) for field in fields] for cell in graph.objects(alignment, ALIGN["map"]))
    return [(first, second, relation, float(measure)) for first, second, relation, measure in rows]


def cells_of_sssom(path: Path) -> list[Cell]:
    table = parse_sssom_table(path)
    checks = [SchemaValidationType.JsonSchema, SchemaValidationType.PrefixMapCompleteness]
    validate(table, [*checks, SchemaValidationType.StrictCurieFormat], fail_on_error=True)

    def expand(curie: str) -> str:
        return unquote(table.converter.expand(curie, strict=True))

    return [
        (expand(row["subject_id"]), expand(row["object_id"]), PREDICATES[row["predicate_id"]], float(row["confidence"]))
        for row in table.df.to_dict("records")
        if row.get("predicate_modifier") != "Not"
    ]


def cells_of_owl(path: Path) -> list[Cell]:
    graph = Graph().parse(path, format="xml")
    cells = []
    for axiom in graph.subjects(RDF.type, OWL.Axiom):
        parts = (OWL.annotatedSource, OWL.annotatedProperty, OWL.annotatedTarget)
        first, predicate, second = (graph.value(axiom, part) for part in parts)
        require((first, predicate, second) in graph, f"{path.name} annotates an axiom that it does not state")
        if isinstance(first, URIRef) and isinstance(second, URIRef) and predicate in AXIOMS:
            cells.append((str(first), str(second), AXIOMS[predicate], float(str(graph.value(axiom, ALIGN.measure)))))
    return cells


def upwards(cells: list[Cell]) -> list[Cell]:
    """The cells sorted, with each `>` turned into `<`, and the measures as exact as pandas reads them."""
    turned = ((b, a, "<", p) if relation == ">" else (a, b, relation, p) for a, b, relation, p in cells)
    return sorted((a, b, relation, round(p, 9)) for a, b, relation, p in turned)


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def check_simple(binary: str, source: Path, ontologies: list[Path], folder: Path) -> None:
    expected = upwards(cells_of_csv(convert(binary, source, folder / "out.csv", ontologies)))
    require(len(expected) > 0, f"{source} has no cells")
    for name, read in (("out.rdf", cells_of_xml), ("out.sssom.tsv", cells_of_sssom), ("out.owl", cells_of_owl)):
        found = upwards(read(convert(binary, source, folder / name, ontologies)))
        require(found == expected, f"{source} as {name} has other cells: {sorted(set(found) ^ set(expected))[:3]}")
    print(f"ok: {len(expected)} cells of {source.name} in Alignment XML, SSSOM and OWL")


def check_edoal(binary: str, source: Path, folder: Path) -> None:
    """The written file has the triples of the source's expressions, and its bridge axioms have the plain cells."""
    written = convert(binary, source, folder / "out.rdf", [])

    def constructs(path: Path) -> list[str]:
        return sorted(str(used) for used in Graph().parse(path, format="xml").predicates() if "/edoal/" in str(used))

    require(constructs(written) == constructs(source), f"{source} lost EDOAL constructs")
    require(len(cells_of_xml(written)) == len(cells_of_xml(source)), f"{source} lost cells")
    plain = {cell for cell in cells_of_xml(source) if cell[0].startswith("http") and cell[1].startswith("http")}
    bridged = cells_of_owl(convert(binary, source, folder / "out.owl", []))
    require(set(upwards(list(plain))) <= set(upwards(bridged)), f"{source} lost bridge axioms")
    print(f"ok: {source.parent.name} in EDOAL and OWL")


def main(binary: str) -> None:
    logging.disable(logging.WARNING)
    conference = [OAEI / "conference/ontologies" / name for name in ("cmt.owl", "confOf.owl")]
    simple = [
        (ROOT / "tests/cases/files/alignment-forms/clean.rdf", []),
        (OAEI / "conference/runs/2024/LogMap-cmt-confof.rdf", conference),
        (OAEI / "benchmark/reference/101-302.rdf", []),
        (OAEI / "anatomy/runs/2024/LogMap.rdf", []),
        (OAEI / "sssom/basic2.sssom.tsv", []),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for source, ontologies in simple:
            check_simple(binary, source, ontologies, Path(folder))
        for pair in ("cmt-conference", "cmt-ekaw", "conference-ekaw"):
            check_edoal(binary, OAEI / "complex" / pair / "reference.rdf", Path(folder))


if __name__ == "__main__":
    require(len(sys.argv) == 2, "usage: scripts/check_written_files.py BINARY")
    main(sys.argv[1])
