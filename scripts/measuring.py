"""What the benchmarks share: running a process under a stopwatch, the peers, and printing tables."""

import importlib
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("CREDALIGN_SHARED", ROOT.parent / "shared"))
OAEI = SHARED / "oaei"
PAIRS = {
    "anatomy": [OAEI / "anatomy/ontologies/mouse.owl", OAEI / "anatomy/ontologies/human.owl"],
    "fma-nci": [OAEI / "fma-nci/ontologies/fma.owl", OAEI / "fma-nci/ontologies/nci.owl"],
}

Command = Sequence[str | Path]
PEERS: Command = [sys.executable, SHARED / "peers/peers.py"]


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    # The peak resident memory of the process or of its largest child. It is never below this script's own.
    megabytes: float
    stdout: str

    def json(self) -> Any:
        return json.loads(self.stdout)


class Late(Exception):
    """A process was stopped because it took too long."""


def run(command: Command, statuses: Sequence[int] = (0,), patience: float = 3600) -> Run:
    """Runs the command to its end. Another status than those given ends the script."""
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        watchdog = threading.Timer(patience, process.kill)
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            watchdog.cancel()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        if seconds >= patience:
            raise Late(f"stopped after {patience:.0f} s")
        if process.returncode not in statuses:
            words = " ".join(map(str, command))
            sys.exit(f"{words}\nended with status {process.returncode} after {seconds:.0f} s\n{stderr.read()[-2000:]}")
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, stdout.read())


def median(runs: Iterable[Run]) -> Run:
    """The run with the median time."""
    ordered = sorted(runs, key=lambda run: run.seconds)
    return ordered[len(ordered) // 2]


def ontology_options(ontologies: Iterable[Path]) -> list[str]:
    return [f"--ontology={path}" for path in ontologies]


def peers() -> ModuleType:
    """The module that installs and runs LogMap, HermiT, ELK and ProbLog."""
    if not (SHARED / "peers/peers.py").exists():
        sys.exit(f"{SHARED} has no peers/peers.py; set CREDALIGN_SHARED to the folder with the OAEI data and the peers")
    if str(SHARED / "peers") not in sys.path:
        sys.path.insert(0, str(SHARED / "peers"))
    return importlib.import_module("peers")


def print_row(*fields: object) -> None:
    print("|", " | ".join(map(str, fields)), "|", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print_row(*["---"] * len(names))


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds < 1000 else f"{seconds:.0f} s"
