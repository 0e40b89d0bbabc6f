#!/usr/bin/env python3
"""Runs credalign and its peers in turn on the same input, checks that the results agree, and prints the ratios.

Each side runs as whole processes. Build first: cargo build --release -p credalign -p credalign-import --bins --examples
"""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from measuring import (
    OAEI,
    PAIRS,
    PEERS,
    ROOT,
    Run,
    duration,
    median,
    ontology_options,
    peers,
    print_header,
    print_row,
    run,
)

INDIVIDUALS = 100
# Quick processes run this often, and the median counts.
REPEATS = 11


@dataclass
class Bench:
    binary: Path
    parser: Path
    scratch: Path
    peer_repeats: int
    hermit_runs: Path | None

    def ours(self, *arguments: str | Path) -> Run:
        return median(run([self.binary, *arguments, "--format=json"]) for _ in range(REPEATS))

    def repair(self, track: str, alignment: str) -> Run:
        inputs = [*ontology_options(PAIRS[track]), f"--alignment={OAEI / track / 'runs' / alignment}"]
        return self.ours("repair", "--logic=horn", f"--out={self.scratch}/ours.rdf", *inputs)

    def query_inputs(self) -> list[str]:
        """Anatomy with LogMap's cells, and individuals in classes that are spread evenly over the mouse ontology."""
        classes = sorted(set(re.findall(r"http://mouse\.owl#MA_\d+", PAIRS["anatomy"][0].read_text())))
        chosen = [classes[number * len(classes) // INDIVIDUALS] for number in range(INDIVIDUALS)]
        data = self.scratch / "data.ttl"
        data.write_text("".join(f"<http://example.org/i{at}> a <{name}> .\n" for at, name in enumerate(chosen)))
        alignment = OAEI / "anatomy/runs/2024/LogMap.rdf"
        return [*ontology_options(PAIRS["anatomy"]), f"--data={data}", f"--alignment={alignment}"]


def require(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"the results disagree: {fault}")


def report(job: str, ours: Run, peer: str, theirs: Run, agreement: str) -> None:
    ratio = theirs.seconds / ours.seconds
    speed = f"{ratio:,.{0 if ratio > 10 else 1}f} times faster" if ratio >= 1 else f"{1 / ratio:.1f} times slower"
    cost = [f"{duration(side.seconds)}, {side.megabytes:,.0f} MB" for side in (ours, theirs)]
    print_row(job, cost[0], peer, cost[1], speed, agreement)


def against_logmap(bench: Bench, track: str, alignment: str) -> None:
    def logmap() -> Run:
        done = run([*PEERS, "logmap", *PAIRS[track], OAEI / track / "runs" / alignment, bench.scratch / "theirs.rdf"])
        # The time of the Java process alone.
        done.seconds = float(done.stdout)
        return done

    ours, theirs = bench.repair(track, alignment), median(logmap() for _ in range(bench.peer_repeats))
    rows = peers().judge([(*PAIRS[track], bench.scratch / name) for name in ("ours.rdf", "theirs.rdf")], "elk")
    left = [row[2] for row in rows]
    require(left[0] == "0", f"ELK finds {left[0]} unsatisfiable classes after our repair of {alignment}")
    agreement = f"ELK finds {left[0]} unsatisfiable classes after ours, {left[1]} after LogMap's"
    report(f"`repair --logic horn`, {track}, {alignment.removesuffix('.rdf')}", ours, "LogMap", theirs, agreement)


def total(runs: list[Run]) -> Run:
    times = sum(done.seconds for done in runs), sum(done.cpu_seconds for done in runs)
    return Run(*times, max(done.megabytes for done in runs), "")


def conference_runs() -> dict[tuple[Path, ...], list[Path]]:
    """The runs of 2024 for each pair of ontologies."""
    ontologies = {path.stem.lower(): path for path in (OAEI / "conference/ontologies").iterdir()}
    by_pair: dict[tuple[Path, ...], list[Path]] = {}
    for path in sorted((OAEI / "conference/runs/2024").iterdir()):
        by_pair.setdefault(tuple(ontologies[name] for name in path.stem.lower().split("-")[-2:]), []).append(path)
    return by_pair


def hermit(pair: tuple[Path, ...], alignments: list[Path], kept: Path) -> Run:
    """HermiT's run on a pair. It takes minutes, so one that the file `kept` has is not made again."""
    runs, key = json.loads(kept.read_text()) if kept.exists() else {}, "-".join(path.stem for path in pair)
    if key not in runs:
        runs[key] = asdict(run([*PEERS, "optimum", *pair, *alignments]))
        kept.write_text(json.dumps(runs, indent=1))
    done = Run(**runs[key])
    # Time spent waiting for a core must not count against the peer.
    done.seconds = min(done.seconds, done.cpu_seconds)
    return done


def against_hermit(bench: Bench) -> None:
    """One process of ours for each run, and one of HermiT for each pair of ontologies."""
    ours, theirs, equal = [], [], 0
    for pair, alignments in conference_runs().items():
        command = ["repair", "--logic=full", f"--out={bench.scratch}/ours.rdf", *ontology_options(pair)]
        ours += [run([bench.binary, *command, "--format=json", "-a", path]) for path in alignments]
        theirs.append(hermit(pair, alignments, bench.hermit_runs or bench.scratch / "hermit.json"))
        for done, line in zip(ours[-len(alignments) :], theirs[-1].stdout.splitlines(), strict=True):
            name, *_, loss = line.split("\t")
            if loss != "timeout":
                require(abs(done.json()["loss"] - float(loss)) < 1e-6, f"the loss of {name} is not {loss}")
                equal += 1
    job, agreement = f"`repair --logic full`, {len(ours)} conference runs", f"equal losses on the {equal} it finishes"
    report(job, total(ours), "HermiT with hitting sets", total(theirs), agreement)


def against_problog(bench: Bench) -> None:
    inputs, program = bench.query_inputs(), bench.scratch / "program.pl"
    program.write_text(run([bench.binary, "rules", "--to=problog", "--query=human:*(X)", *inputs]).stdout)
    ours, theirs = bench.ours("query", "human:*(X)", *inputs), run([*PEERS, "problog", program])
    found = {(it["bindings"]["*"], it["bindings"]["X"]): it for it in ours.json()["answers"]}
    rows = re.findall(r"\('([^']*)','([^']*)'\):\s+(\S+)", theirs.stdout)
    expected = {(name, individual): float(chance) for name, individual, chance in rows if float(chance) > 0}
    require(len(found) > 0 and found.keys() == expected.keys(), f"{len(found)} answers, {len(expected)} from ProbLog")
    for key, chance in expected.items():
        require(all(abs(found[key][end] - chance) < 1e-6 for end in ("lower", "upper")), f"{key} is not {chance}")
    job = f"`query 'human:*(X)'`, anatomy, 2024/LogMap, {INDIVIDUALS} individuals"
    report(job, ours, "ProbLog, on our export", theirs, f"{len(found):,} equal probabilities")


def against_parsing(bench: Bench) -> None:
    jobs: dict[str, Callable[[], Run]] = {
        "`repair --logic horn`, anatomy, 2024/Matcha": lambda: bench.repair("anatomy", "2024/Matcha.rdf"),
        "`query 'human:*(X)'`, as above": lambda: bench.ours("query", "human:*(X)", *bench.query_inputs()),
    }
    for job, ours in jobs.items():
        parsing = median(run([bench.parser, *PAIRS["anatomy"]]) for _ in range(REPEATS))
        report(job, ours(), "oxrdfio, only parsing", parsing, "")


JOBS: dict[str, Callable[[Bench], None]] = {
    "anatomy": lambda bench: against_logmap(bench, "anatomy", "2024/Matcha.rdf"),
    "fma-nci": lambda bench: against_logmap(bench, "fma-nci", "2021/LogMapLt.rdf"),
    "conference": against_hermit,
    "query": against_problog,
    "parsing": against_parsing,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=list(JOBS))
    parser.add_argument("--build", type=Path, default=ROOT / "target/release", metavar="FOLDER")
    parser.add_argument("--peer-repeats", type=int, default=3, metavar="N", help="how often LogMap runs")
    parser.add_argument("--hermit-runs", type=Path, metavar="FILE", help="keep HermiT's runs here, and use them again")
    options = parser.parse_args()
    binaries = options.build / "credalign", options.build / "examples/parse_only"
    if not all(binary.exists() for binary in binaries):
        parser.error(f"{options.build} lacks credalign or examples/parse_only; --help has the command that builds them")
    peers().setup()
    print_header("job", "credalign", "peer", "its cost", "ratio", "agreement")
    with tempfile.TemporaryDirectory() as scratch:
        for job in options.jobs:
            JOBS[job](Bench(*binaries, Path(scratch), options.peer_repeats, options.hermit_runs))


if __name__ == "__main__":
    main()
