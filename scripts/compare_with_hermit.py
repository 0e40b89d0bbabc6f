#!/usr/bin/env python3
"""Holds `check` and `repair` against HermiT's verdicts on the real runs of the OAEI conference track.

For each row of conference/hermit.tsv, `check` must find as many unsatisfiable classes and `repair` must lose as much.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measuring import OAEI, peers

TRACK = OAEI / "conference"
# The table has six decimal places.
TOLERANCE = 1e-6


@dataclass
class Run:
    name: str
    ontologies: list[Path]
    # Both are None where HermiT ran out of time.
    unsatisfiable: int | None
    loss: float | None

    def repaired(self, folder: Path) -> Path:
        return folder / self.name.replace("/", "-")


def read_table() -> list[Run]:
    ontologies = {path.stem.lower(): path for path in (TRACK / "ontologies").iterdir()}
    runs = []
    with (TRACK / "hermit.tsv").open(newline="") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            pair = [ontologies[name] for name in Path(row["run"]).stem.lower().split("-")[-2:]]
            unsatisfiable = None if row["unsatisfiable"] == "timeout" else int(row["unsatisfiable"])
            loss = None if row["least_loss"] == "timeout" else float(row["least_loss"])
            runs.append(Run(row["run"], pair, unsatisfiable, loss))
    return runs


def ask(binary: str, command: list[str], run: Run, alignment: Path) -> tuple[dict[str, Any], int]:
    """The JSON that the command prints, and its exit status."""
    inputs = [*(f"--ontology={path}" for path in run.ontologies), f"--alignment={alignment}"]
    done = subprocess.run([binary, *command, "--logic=full", "--format=json", *inputs], capture_output=True, text=True)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(f"{run.name}: {command[0]} ended with status {done.returncode}\n{done.stderr}")
    return json.loads(done.stdout), done.returncode


def compare(binary: str, run: Run, folder: Path, tally: Counter[str], seconds: dict[str, float]) -> list[str]:
    """What is wrong with the results for one run. Leaves its repaired file in the folder."""
    alignment, start = TRACK / "runs" / run.name, time.perf_counter()
    repair, _ = ask(binary, ["repair", f"--out={run.repaired(folder)}"], run, alignment)
    seconds[run.name] = time.perf_counter() - start
    check, status = ask(binary, ["check"], run, alignment)
    found = len(check["unsatisfiable"])
    faults = []
    if run.unsatisfiable not in (None, found):
        faults.append(f"{found} unsatisfiable classes, not {run.unsatisfiable}")
    if run.unsatisfiable == 0 and repair["removed"]:
        faults.append("cells are removed from a coherent alignment")
    if run.loss is not None and abs(repair["loss"] - run.loss) > TOLERANCE:
        faults.append(f"a loss of {repair['loss']:.6f}, not {run.loss:.6f}")
    if (check["coherent"], status) != ((False, 1) if found else (True, 0)):
        faults.append(f"coherent is {check['coherent']} and the status is {status}, with {found} unsatisfiable classes")
    if repair["removed"] and not ask(binary, ["check"], run, run.repaired(folder))[0]["coherent"]:
        faults.append("the repaired file is incoherent")
    if not repair["optimal"] and not any("outside OWL 2 DL" in warning for warning in repair["warnings"]):
        faults.append("the repair is not proved optimal")
    if not check["consistent"]:
        print(f"{run.name}: the merge is inconsistent")
    if not repair["complete"]:
        print(f"{run.name}: not complete: {'; '.join(repair['ignored'] + repair['warnings'][-1:])}")
    if run.unsatisfiable is None:
        print(f"{run.name}: no figures from HermiT; {found} unsatisfiable classes, loss {repair['loss']:.6f}")
    tally.update({"with figures": run.unsatisfiable is not None, "incoherent": found > 0})
    tally.update({"inconsistent": not check["consistent"], "proved optimal": repair["optimal"]})
    return faults


def judge(runs: list[Run], folder: Path, tally: Counter[str]) -> dict[str, str]:
    """The repaired files in which HermiT finds unsatisfiable classes, each with the fault."""
    rows = peers().judge([(*run.ontologies, run.repaired(folder)) for run in runs])
    faults = {}
    for run, (_, _, count, *_) in zip(runs, rows, strict=True):
        if count == "timeout":
            print(f"{run.name}: HermiT ran out of time on the repaired file; JUDGE_SECONDS gives it more")
        elif count == "0":
            tally["repairs confirmed by HermiT"] += 1
        else:
            faults[run.name] = f"HermiT finds {count} unsatisfiable classes after repair"
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the credalign executable")
    parser.add_argument("--judge", action="store_true", help="also run HermiT on every file that changes; needs Java")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the runs with this text in their names")
    options = parser.parse_args()
    runs = [run for run in read_table() if options.only in run.name]
    if not runs:
        sys.exit(f"no run has {options.only!r} in its name")
    tally: Counter[str] = Counter(runs=len(runs))
    seconds: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as scratch:
        faults = {run.name: compare(options.binary, run, Path(scratch), tally, seconds) for run in runs}
        # The table has HermiT's verdict on the others, which a repair leaves as they are.
        changed = [run for run in runs if run.unsatisfiable != 0]
        for name, fault in judge(changed, Path(scratch), tally).items() if options.judge else []:
            faults[name].append(fault)
    failed = {name: found for name, found in faults.items() if found}
    for name, found in failed.items():
        print(f"FAILED {name}: {'; '.join(found)}")
    print(", ".join(f"{count} {what}" for what, count in tally.items()))
    for year in sorted({name.split("/")[0] for name in seconds}):
        times = [took for name, took in seconds.items() if name.startswith(year)]
        print(f"{year}: {len(times)} repairs in {sum(times):.2f} s, the slowest in {max(times):.2f} s")
    print(f"{len(runs) - len(failed)} passed, {len(failed)} failed")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
