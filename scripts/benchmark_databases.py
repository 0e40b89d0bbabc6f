#!/usr/bin/env python3
"""Times queries in memory and on each engine: anatomy, with the matchers of 2024 and generated individuals.

Each individual has a random class of the mouse ontology and a label, so it makes two triples. PostgreSQL is the server
that scripts/with_postgres.sh starts. Spark needs pyspark and pyarrow.

Example:
    scripts/with_postgres.sh scripts/benchmark_databases.py target/release/credalign
"""

import argparse
import ctypes
import os
import random
import re
import resource
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from measuring import OAEI, PAIRS, ROOT, Command, duration, ontology_options, print_header, print_row, run

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
INPUTS = [*ontology_options(PAIRS["anatomy"]), "-a", *sorted(map(str, OAEI.glob("anatomy/runs/2024/*.rdf")))]
# Every class, and the class of the arteries.
QUERIES = ["human:*(X)", "human:NCI_C12372(X)"]
ENGINES = ["memory", "sqlite", "postgres", "spark"]
SET_CHILD_SUBREAPER = 36


def generate(triples: int, file: Path) -> None:
    classes = sorted(set(re.findall(r'<owl:Class rdf:about="(.*?#MA_\d+)"', PAIRS["anatomy"][0].read_text())))
    choose = random.Random(1).choice
    with file.open("w") as out:
        for number in range(triples // 2):
            name = f"<http://example.org/specimen/s{number}>"
            out.write(f'{name} <{TYPE}> <{choose(classes)}> .\n{name} <{LABEL}> "specimen {number}" .\n')


def cpu_seconds() -> float:
    """The time of all processes that this script or the PostgreSQL server has started, once they have ended."""
    with suppress(ChildProcessError):
        while True:
            os.wait()
    usage, server = resource.getrusage(resource.RUSAGE_CHILDREN), os.environ.get("CREDALIGN_POSTGRES_PID")
    time.sleep(1)
    ticks = Path(f"/proc/{server}/stat").read_text().split()[15:17] if server else []
    return usage.ru_utime + usage.ru_stime + sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


def measure(engine: str, triples: int, step: str, command: Command, answers: Path | None = None) -> None:
    """Prints one row. The answers are the lines of the output, or the rows of the Parquet files in `answers`."""
    before = cpu_seconds()
    done = run(["bash", "-c", 'set -o pipefail; "$@" | wc -l', "-", *command])
    cpu, count = cpu_seconds() - before, int(done.stdout)
    if answers:
        rows = "import sys, pyarrow.dataset as d; print(d.dataset(sys.argv[1]).count_rows())"
        count = int(run([sys.executable, "-c", rows, answers]).stdout)
    memory = "" if engine == "spark" else f"{done.megabytes:.0f} MB"
    shown = "" if step == "load" else f"{count:,}"
    print_row(engine, f"{triples:,}", step, shown, duration(done.seconds), duration(cpu), memory)


def benchmark(binary: Path, engines: list[str], queries: list[str], triples: int, folder: Path) -> None:
    data, file = folder / "data.nt", folder / "triples.db"
    generate(triples, data)
    for engine in engines:
        source: Command = ["-d", data]
        if engine in ("sqlite", "postgres"):
            source = ["--database", f"sqlite:{file}" if engine == "sqlite" else os.environ["CREDALIGN_POSTGRES"]]
            source = [*source, "--table", "triples" if engine == "sqlite" else f"triples{triples}"]
            measure(engine, triples, "load", [binary, "load", data, *source])
        elif engine == "spark":
            if not file.exists():
                run([binary, "load", data, "--database", f"sqlite:{file}"])
            run([sys.executable, ROOT / "scripts/to_parquet.py", file, folder])
        for number, query in enumerate(queries):
            if engine != "spark":
                measure(engine, triples, f"`{query}`", [binary, "query", query, *INPUTS, *source])
                continue
            statement, out = folder / f"{number}.sql", folder / "answers"
            statement.write_text(run([binary, "sql", query, "--dialect", "spark", *INPUTS]).stdout)
            spark: Command = [sys.executable, ROOT / "scripts/spark_query.py", statement, "--out", out]
            measure(engine, triples, f"`{query}`", [*spark, "--table", folder / "triples.parquet"], out / str(number))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path, metavar="CREDALIGN")
    parser.add_argument("--engines", nargs="+", choices=ENGINES, default=ENGINES)
    parser.add_argument("--triples", nargs="+", type=int, default=[1_000_000, 10_000_000], metavar="N")
    parser.add_argument("--queries", nargs="+", default=QUERIES, metavar="QUERY")
    options = parser.parse_args()
    if "postgres" in options.engines and "CREDALIGN_POSTGRES" not in os.environ:
        sys.exit("PostgreSQL needs a server: run this script under scripts/with_postgres.sh")
    # Spark's JVM outlives its parent. This makes it a child of this script, so that its time counts.
    ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, 1)
    print_header("engine", "triples", "step", "answers", "wall time", "CPU time", "credalign's memory")
    for triples in options.triples:
        with tempfile.TemporaryDirectory() as folder:
            benchmark(options.binary.resolve(), options.engines, options.queries, triples, Path(folder))


if __name__ == "__main__":
    main()
