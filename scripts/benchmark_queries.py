#!/usr/bin/env python3
"""Times `query` under each semantics, checks what can be checked of the answers, and prints a table."""

import argparse
import random
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measuring import OAEI, PAIRS, ROOT, duration, median, ontology_options, print_header, print_row, run

PARTICIPANTS = 10_000
GRID = 30
TIMEOUT = 5

# What it is called, its arguments, and what must hold of each answer.
Job = tuple[str, list[str], Callable[[Any], bool]]


def written(file: Path, lines: list[str]) -> Path:
    file.write_text("\n".join(lines) + "\n")
    return file


def is_exact(answer: Any) -> bool:
    return bool(answer["exact"])


def anatomy(scratch: Path, *options: str) -> Job:
    classes = sorted(set(re.findall(r"http://mouse\.owl#MA_\d+", PAIRS["anatomy"][0].read_text())))
    facts = [f"<http://example.org/i{at}> a <{name}> ." for at, name in enumerate(classes)]
    data = written(scratch / "mice.ttl", facts)
    matchers = [f"--alignment={file}" for file in sorted((OAEI / "anatomy/runs/2024").glob("*.rdf"))]
    name = f"anatomy, {len(matchers)} matchers, {len(classes):,} individuals, `{' '.join(options)}`"
    return name, ["human:*(X)", *ontology_options(PAIRS["anatomy"]), f"--data={data}", *matchers, *options], is_exact


def early_or_late(scratch: Path) -> Job:
    rules = ["0.9::m1. 0.8::m2.", *(f"Participant(p{number})." for number in range(PARTICIPANTS))]
    rules += ["Early(X) :- Participant(X), not Late(X), m1.", "Late(X) :- Participant(X), not Early(X), m2."]
    arguments = ["Early(X)", f"--rules={written(scratch / 'early.rules', rules)}", "--semantics=answer-sets"]

    def is_right(answer: Any) -> bool:
        return is_exact(answer) and abs(answer["lower"] - 0.18) + abs(answer["upper"] - 0.9) < 1e-9

    return f"early or late, {PARTICIPANTS:,} participants, `--semantics answer-sets`", arguments, is_right


def too_hard(scratch: Path) -> Job:
    """Whether the corners of a grid of unsure edges are connected."""
    generator, rules = random.Random(1), ["reach(n0_0).", "reach(Y) :- reach(X), edge(X, Y)."]
    rules.append("reach(X) :- reach(Y), edge(X, Y).")
    for x in range(GRID):
        for y in range(GRID):
            ends = [f"n{x + 1}_{y}"] * (x + 1 < GRID) + [f"n{x}_{y + 1}"] * (y + 1 < GRID)
            rules += [f"{generator.uniform(0.85, 0.99):.2f}::edge(n{x}_{y}, {end})." for end in ends]
    file = written(scratch / "grid.rules", rules)
    arguments = [f"reach(n{GRID - 1}_{GRID - 1})", f"--rules={file}", f"--timeout={TIMEOUT}"]
    return f"paths across a {GRID} × {GRID} grid, `--timeout {TIMEOUT}`", arguments, lambda answer: not answer["exact"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, nargs="?", default=ROOT / "target/release/credalign")
    parser.add_argument("--repeats", type=int, default=3, help="the median of so many runs counts")
    options = parser.parse_args()
    print_header("job", "time", "memory", "answers")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        jobs = [anatomy(scratch, "--conflicts", "trust"), anatomy(scratch, "--conflicts", "defeasible")]
        jobs += [early_or_late(scratch), too_hard(scratch)]
        # All run before any output is parsed, since a child's peak memory is never below this script's.
        runs = [
            median(run([options.binary, "query", *arguments, "--format=json"]) for _ in range(options.repeats))
            for _, arguments, _ in jobs
        ]
    for (name, _, holds), done in zip(jobs, runs, strict=True):
        answers = done.json()["answers"]
        if not answers or not all(map(holds, answers)):
            sys.exit(f"{name}: an answer is wrong")
        first = answers[0]
        found = f"{len(answers):,}, exact" if first["exact"] else f"within [{first['lower']:.3f}, {first['upper']:.3f}]"
        print_row(name, duration(done.seconds), f"{done.megabytes:,.0f} MB", found)


if __name__ == "__main__":
    main()
