#!/usr/bin/env python3
"""Holds `repair --logic horn` against ELK and LogMap on every run of the OAEI anatomy and FMA-NCI tracks.

ELK must find no unsatisfiable class after our repair, with or without --weaken. With --weaken we must lose no more than
LogMap does, unless `check` finds a conflict that LogMap leaves in; then one is shown. Where LogMap does not
finish, the row says so and only ELK judges.
"""

import argparse
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measuring import OAEI, PAIRS, PEERS, Command, duration, ontology_options, peers, print_header, print_row, run

HALVES = {"=": "<>", "<": "<", ">": ">"}
# The seconds that a peer gets for one run, and the status of `timeout` when they are over.
PATIENCE, TIMED_OUT = 300, 124


def loss(before: Path, after: Path) -> float:
    """The confidence of the cells that the second file lacks. One direction of an `=` counts half."""
    left = set()
    for first, second, relation, _ in peers().cells(after):
        for half in HALVES.get(relation, ""):
            left.add((first, second) if half == "<" else (second, first))
    lost = 0.0
    for first, second, relation, measure in peers().cells(before):
        halves = [(first, second) if half == "<" else (second, first) for half in HALVES.get(relation, "")]
        lost += sum(measure / len(halves) for half in halves if half not in left)
    return lost


def show(conflict: dict[str, Any]) -> str:
    cells = [f"{cell['name1']} {cell['relation']} {cell['name2']}" for cell in conflict["cells"]]
    return "\n    ".join([f"{conflict['class_name']} can have no members", *cells, *conflict["axioms"]])


def repaired_by_logmap(track: str, alignment: Path, folder: Path) -> Path | None:
    out = folder / f"{track}-{alignment.parent.name}-{alignment.stem}-logmap.rdf"
    if not out.exists():
        partial = folder / "partial.rdf"
        # Unlike the patience of `run`, `timeout` also stops the Java process that the peer starts.
        command: Command = ["timeout", str(PATIENCE), *PEERS, "logmap", *PAIRS[track], alignment, partial]
        # The peer prints its time once the file is whole.
        if not run(command, statuses=(0, TIMED_OUT)).stdout:
            return None
        partial.rename(out)
    return out


@dataclass
class Comparison:
    track: str
    name: str
    # The cells as given, after our repair without and with --weaken, and after LogMap's if that finished.
    files: list[Path]
    removal: Any
    weakening: Any
    left_in: Any


def compare(binary: str, track: str, alignment: Path, folder: Path) -> Comparison:
    name = f"{track}-{alignment.parent.name}-{alignment.stem}"
    inputs = ["--logic=horn", "--format=json", *ontology_options(PAIRS[track]), "-a"]
    used, plain, weak = (folder / f"{name}-{kind}.rdf" for kind in ("used", "plain", "weak"))
    theirs = repaired_by_logmap(track, alignment, folder)
    # Both losses are counted on the cells that name entities of the ontologies, each once.
    run([binary, "convert", alignment, used, *ontology_options(PAIRS[track])])
    removal = run([binary, "repair", f"--out={plain}", *inputs, alignment]).json()
    weakening = run([binary, "repair", "--weaken", f"--out={weak}", *inputs, alignment]).json()
    if not theirs:
        return Comparison(track, name, [used, plain, weak], removal, weakening, None)
    left_in = run([binary, "check", *inputs, theirs], statuses=(0, 1)).json()
    return Comparison(track, name, [used, plain, weak, theirs], removal, weakening, left_in)


def judge(found: Comparison, broken: list[str], notes: list[str]) -> bool:
    """Prints the run's row, and tells whether it passes. `broken` has ELK's count for each of the files."""
    passes, logmaps = broken[1:3] == ["0", "0"], [f"none in {PATIENCE} s", ""]
    if found.left_in:
        lost, conflicts = loss(found.files[0], found.files[3]), found.left_in["conflicts"]
        logmaps = [f"{lost:.2f}", f"{broken[3]}, {len(found.left_in['unsatisfiable'])}"]
        if found.weakening["loss"] > lost + 1e-6:
            passes &= bool(conflicts)
            notes += [f"{found.name}: LogMap leaves in this conflict: {show(it)}" for it in conflicts[:1]]
    repairs = found.removal, found.weakening
    losses = [f"{it['loss']:.2f}{'*' if it['loss'] > it['lower_bound'] else ''}" for it in repairs]
    print_row(found.name + ("" if passes else " FAILED"), broken[0], *losses, f"{broken[1]}, {broken[2]}", *logmaps)
    return passes


def union(binary: str, track: str, alignments: list[Path], folder: Path) -> bool:
    out = folder / "union.rdf"
    options = ["--logic=horn", "--format=json", f"--out={out}", *ontology_options(PAIRS[track])]
    done = run([binary, "repair", *options, "-a", *alignments])
    [(_, _, broken, _)] = peers().judge([(*PAIRS[track], out)], "elk")
    result = done.json()
    print(
        f"\nThe union of {len(alignments)} runs of {track}: {result['kept']} cells kept and {len(result['removed'])} "
        f"removed in {duration(done.seconds)}; loss {result['loss']:.2f}, at least {result['lower_bound']:.2f}; "
        f"ELK finds {broken} unsatisfiable classes"
    )
    return bool(broken == "0")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the credalign executable")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the runs with this text in their paths")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the files here, and use LogMap's again")
    options = parser.parse_args()
    runs = {track: sorted((OAEI / track / "runs").glob("*/*.rdf")) for track in PAIRS}
    chosen = [(track, path) for track, paths in runs.items() for path in paths if options.only in str(path)]
    if not chosen:
        sys.exit(f"no run has {options.only!r} in its path")
    os.environ.setdefault("JUDGE_SECONDS", str(PATIENCE))
    notes: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        found = [compare(options.binary, track, path, folder) for track, path in chosen]
        rows = iter(peers().judge([(*PAIRS[it.track], path) for it in found for path in it.files], "elk"))
        print_header("run", "ELK before", "loss", "weakened", "ELK after", "LogMap's loss", "ELK, check after LogMap")
        passes = [judge(it, [next(rows)[2] for _ in it.files], notes) for it in found]
        if all(("fma-nci", path) in chosen for path in runs["fma-nci"]):
            passes.append(union(options.binary, "fma-nci", runs["fma-nci"], folder))
    print(*notes, f"{sum(passes)} passed, {passes.count(False)} failed; * marks a loss above its bound", sep="\n\n")
    sys.exit(not all(passes))


if __name__ == "__main__":
    main()
