#!/usr/bin/env python3
"""Measures how `check`, `repair` and `query` grow with the size of generated ontologies.

The two ontologies are twins, with ten disjoint branches. Every tenth class has a cell. One cell in fifty is wrong: it
leads to a random class of another branch. One in a hundred of the classes with a cell has an individual.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measuring import Late, Run, duration, print_header, print_row, run

BRANCHES = 10
# The width of a layer in the shape `parents`.
WIDTH = 50
# In the shapes `chains` and `parents`, a branch starts anew below its top after so many classes.
STRETCH = 1000

# The positions in a branch of the parents of the class at a position above 0.
Shape = Callable[[int, random.Random], set[int]]


def many_parents(at: int, chance: random.Random) -> set[int]:
    layer = at // WIDTH
    return {(layer - 1) * WIDTH + chance.randrange(WIDTH) for _ in range(4)} if at % STRETCH >= WIDTH else {0}


SHAPES: dict[str, Shape] = {
    "tree": lambda at, _: {(at - 1) // 6},
    "chains": lambda at, _: {at - 1 if at % STRETCH else 0},
    "parents": many_parents,
    "deep": lambda at, _: {at - 1},
}


def ontology(name: str, shape: Shape, size: int) -> Iterator[str]:
    """Class number n is at position n // BRANCHES of branch n % BRANCHES."""
    chance = random.Random(1)
    yield f"Prefix(:=<http://example.org/{name}#>)\nOntology(<http://example.org/{name}>\n"
    yield "Declaration(ObjectProperty(:partOf))\n"
    yield f"DisjointClasses({' '.join(f':C{top}' for top in range(BRANCHES))})\n"
    for number in range(size):
        at, branch = divmod(number, BRANCHES)
        yield f"Declaration(Class(:C{number}))\n"
        for parent in sorted(shape(at, chance)) if at else []:
            yield f"SubClassOf(:C{number} :C{parent * BRANCHES + branch})\n"
        if at and chance.random() < 0.1:
            yield f"SubClassOf(:C{number} ObjectSomeValuesFrom(:partOf :C{chance.randrange(number)}))\n"
    yield ")\n"


def generate(folder: Path, shape: Shape, size: int) -> float:
    """Writes the files, and returns the summed measures of the wrong cells."""
    for name in ("left", "right"):
        if not (folder / f"{name}.ofn").exists():
            with (folder / "partial").open("w") as file:
                file.writelines(ontology(name, shape, size))
            (folder / "partial").rename(folder / f"{name}.ofn")
    chance, wrong = random.Random(2), 0.0
    mapped = chance.sample(range(size), size // 10)
    with (folder / "cells.rdf").open("w") as file:
        file.write('<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment"')
        file.write(' xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment>\n')
        for count, first in enumerate(mapped):
            second, measure = first, chance.randrange(50, 100) / 100
            if count % 50 == 0:
                branch = (first + chance.randrange(1, BRANCHES)) % BRANCHES
                second, wrong = chance.randrange(size // BRANCHES) * BRANCHES + branch, wrong + measure
            file.write(f'<map><Cell><entity1 rdf:resource="http://example.org/left#C{first}"/>')
            file.write(f'<entity2 rdf:resource="http://example.org/right#C{second}"/>')
            file.write(f"<relation>=</relation><measure>{measure}</measure></Cell></map>\n")
        file.write("</Alignment></rdf:RDF>\n")
    with (folder / "data.ttl").open("w") as file:
        for number in chance.sample(mapped, size // 1000):
            file.write(f"<http://example.org/data#i{number}> a <http://example.org/left#C{number}> .\n")
    return wrong


def measure(binary: str, command: str, folder: Path, wrong: float, patience: float) -> tuple[Run, str]:
    """The run of the command, and its result in a few words. A result that cannot be right ends the script."""
    inputs = ["-o", f"{folder}/left.ofn", "-o", f"{folder}/right.ofn", "--format=json", "-a"]
    if command == "check":
        done = run([binary, "check", *inputs, folder / "cells.rdf"], [1], patience)
        result = done.json()
        words = f"{len(result['unsatisfiable']):,} classes, {len(result['conflicts']):,} conflicts"
    elif command == "repair":
        done = run([binary, "repair", f"--out={folder}/repaired.rdf", *inputs, folder / "cells.rdf"], [0], patience)
        result = done.json()
        run([binary, "check", *inputs, folder / "repaired.rdf"])
        if result["lower_bound"] > wrong + 1e-6:
            sys.exit(f"repair claims a loss of at least {result['lower_bound']}, but the wrong cells weigh {wrong}")
        proof = "optimal" if result["optimal"] else f"gap {result['loss'] - result['lower_bound']:.2f}"
        words = f"{len(result['removed']):,} removed, {proof}"
    else:
        query = [*command.split(), "right:C0(X)", f"--data={folder}/data.ttl"]
        done = run([binary, *query, *inputs, folder / "cells.rdf"], [0], patience)
        result = done.json()
        exact = all(answer["exact"] for answer in result["answers"])
        words = f"{len(result['answers']):,} answers, {'exact' if exact else 'bounds'}"
    done.stdout = ""
    return done, words + ("" if result["complete"] else "; not complete")


def main() -> None:
    commands = ["check", "repair", "query", "query --conflicts=repair"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of credalign")
    parser.add_argument("--sizes", nargs="+", type=int, default=[10_000, 100_000, 1_000_000], metavar="CLASSES")
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=list(SHAPES))
    parser.add_argument("--commands", nargs="*", choices=commands, default=commands)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the generated files here, and use them again")
    parser.add_argument("--patience", type=float, default=120, metavar="SECONDS", help="when to stop a command")
    options = parser.parse_args()
    print_header("shape", "classes", "command", "time", "CPU time", "memory", "result")
    # What was stopped is not tried on a larger size.
    stopped: set[tuple[str, str]] = set()
    # A child's peak memory is never below this script's, which large results raise. So the small sizes come first.
    for size in sorted(options.sizes):
        for shape in options.shapes:
            wanted = [command for command in options.commands if (shape, command) not in stopped]
            if options.commands and not wanted:
                continue
            with tempfile.TemporaryDirectory() as scratch:
                folder = (options.keep or Path(scratch)) / f"{shape}-{size}"
                folder.mkdir(parents=True, exist_ok=True)
                wrong = generate(folder, SHAPES[shape], size)
                for command in wanted:
                    try:
                        done, words = measure(options.binary, command, folder, wrong, options.patience)
                    except Late as late:
                        print_row(shape, f"{size:,}", command, "", "", "", late)
                        stopped.add((shape, command))
                        continue
                    times = duration(done.seconds), duration(done.cpu_seconds)
                    print_row(shape, f"{size:,}", command, *times, f"{done.megabytes:,.0f} MB", words)


if __name__ == "__main__":
    main()
