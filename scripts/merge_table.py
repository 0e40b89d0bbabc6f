#!/usr/bin/env python3
"""Print the micro F1 of the best matcher, a majority vote, and `merge` without and with a model, as a Markdown table.

Each row is a folder <track>/runs/<year> beside <track>/ontologies and <track>/reference. Without folders, the
conference, anatomy and fma-nci tracks in ../shared/oaei are taken.

"No model" runs `merge` on each pair, with no reference in sight, and scores the files that it writes with `batch`.
"Learned" is the cross-validated figure of `learn`: one pair is held out at a time or, of a lone pair, a fifth of the
source entities.
"""

import argparse
import csv
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from measuring import OAEI, print_header, print_row, run

TRACKS = ["conference", "anatomy", "fma-nci"]
COLUMNS = [
    "runs",
    "best matcher",
    "majority vote",
    "`merge`, no model",
    "`merge`, learned",
    "Brier, raw",
    "Brier, learned",
]


def result(*command: str | Path) -> Any:
    return run([*command, "--format", "json"]).json()


def short(score: float) -> str:
    return f"{score:.3f}".removeprefix("0")


def write_majority(merge: Any, file: Path) -> None:
    """Write the cells that more than half of the pair's matchers propose."""
    votes = Counter(
        {(c["entity1"], c["entity2"], c["relation"]): len(c["votes"]) for c in merge["cells"] + merge["rejected"]}
    )
    with file.open("w", newline="", encoding="utf-8") as out:
        writer = csv.writer(out)
        writer.writerow(["entity1", "entity2", "relation"])
        writer.writerows(cell for cell, count in votes.items() if 2 * count > len(merge["matchers"]))


def row(binary: Path, runs: Path, scratch: Path) -> list[str]:
    track = runs.parents[1]
    ontologies = {file.stem.lower(): file for file in (track / "ontologies").iterdir()}
    folders: list[str | Path] = ["--ontologies", track / "ontologies", "--references", track / "reference"]
    batch = result(binary, "batch", *folders, "--runs", runs, "--logic", "horn", "--timeout", "0.01")
    pairs: dict[str, list[str]] = defaultdict(list)
    for case in batch["cases"]:
        if case["status"] in ("ok", "unchecked"):
            pairs[case["pair"]] += ["-a", f"{case['matcher']}={case['file']}"]
    for pair, alignments in pairs.items():
        first, second = (ontologies[name] for name in pair.lower().split("-"))
        merge = result(binary, "merge", "-o", first, "-o", second, *alignments, "--out", scratch / f"merge-{pair}.rdf")
        write_majority(merge, scratch / f"majority-{pair}.csv")
    scored = {matcher["name"]: matcher for matcher in result(binary, "batch", *folders, "--runs", scratch)["matchers"]}
    if scored["merge"]["incoherent"]:
        raise SystemExit(f"{runs}: a merged alignment is incoherent")
    learned = result(binary, "learn", *folders, "--runs", runs, "--out", scratch / "model.json")
    best = batch["matchers"][0]
    scores = [scored["majority"]["f1"], scored["merge"]["f1"], learned["f1"], learned["raw_brier"], learned["brier"]]
    return [f"{track.name} {runs.name}", f"{short(best['f1'])} ({best['name']})", *map(short, scores)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path, help="the credalign command")
    parser.add_argument("runs", type=Path, nargs="*", help="folders of runs")
    arguments = parser.parse_args()
    folders = arguments.runs or [runs for track in TRACKS for runs in sorted((OAEI / track).glob("runs/*"))]
    if not folders:
        raise SystemExit(f"no runs in {OAEI}; name their folders, or set CREDALIGN_SHARED")
    print_header(*COLUMNS)
    for runs in folders:
        with tempfile.TemporaryDirectory() as scratch:
            print_row(*row(arguments.binary, runs.resolve(), Path(scratch)))


if __name__ == "__main__":
    main()
