#!/usr/bin/env python3
"""Checks that `query --unnamed` gives the types that ELK gives, on anatomy with LogMap's cells, all made certain.

Each class of both ontologies gets one individual.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

from measuring import OAEI, PAIRS, ROOT, ontology_options, peers, run

ONTOLOGIES = PAIRS["anatomy"]
AXIOMS = {"=": "EquivalentClasses(<{0}> <{1}>)", "<": "SubClassOf(<{0}> <{1}>)", ">": "SubClassOf(<{1}> <{0}>)"}

Types = set[tuple[str, str]]


def local(name: str) -> str:
    return re.split("[#:/]", name.strip("<>"))[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, nargs="?", default=ROOT / "target/release/credalign")
    binary = parser.parse_args().binary
    peers().setup()
    text = "".join(path.read_text() for path in ONTOLOGIES)
    classes = sorted(set(re.findall(r'<owl:Class rdf:about="(http://(?:mouse|human)[^"]+)"', text)))
    cells = [cell for cell in peers().cells(OAEI / "anatomy/runs/2024/LogMap.rdf") if cell[0] in classes]
    with tempfile.TemporaryDirectory() as scratch:
        data, bridge, alignment = (Path(scratch, name) for name in ("data.ofn", "bridge.ofn", "certain.txt"))
        facts = "\n".join(f"ClassAssertion(<{name}> <http://example.org/i{at}>)" for at, name in enumerate(classes))
        data.write_text(f"Ontology(\n{facts}\n)")
        bridge.write_text("Ontology(\n" + "\n".join(AXIOMS[cell[2]].format(*cell) for cell in cells) + "\n)")
        alignment.write_text("".join(f"{left}|{right}|{relation}|1.0\n" for left, right, relation, _ in cells))

        def ours(*options: str) -> Types:
            inputs = [*ontology_options(ONTOLOGIES), f"--data={data}", f"--alignment={alignment}", *options]
            answers = run([binary, "query", "mouse:*(X)", "human:*(X)", "--format=json", *inputs]).json()["answers"]
            if not all(answer["exact"] and answer["lower"] == 1 for answer in answers):
                sys.exit("some answer is not certain")
            return {(local(answer["bindings"]["X"]), local(answer["bindings"]["*"])) for answer in answers}

        java = ["java", "--add-opens=java.base/java.lang=ALL-UNNAMED", "-cp", peers().CLASSPATH]
        lines = run([*java, ROOT / "scripts/ElkTypes.java", *ONTOLOGIES, data, bridge]).stdout.splitlines()
        theirs = {(local(line.split("\t")[0]), local(line.split("\t")[1])) for line in lines if "\t" in line}
        found = ours("--unnamed")
        if found != theirs or len(found) < len(classes):
            sys.exit(f"only here: {sorted(found - theirs)[:10]}\nonly in ELK: {sorted(theirs - found)[:10]}")
        print(f"{len(cells):,} cells, {len(classes):,} individuals: the same {len(found):,} types as ELK")


if __name__ == "__main__":
    main()
