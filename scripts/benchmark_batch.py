#!/usr/bin/env python3
"""Time `batch` on OAEI tracks, at both depths of logic, and print a Markdown table."""

import argparse
from pathlib import Path

from measuring import OAEI, duration, median, print_header, print_row, run

TRACKS = [("conference", "2024"), ("anatomy", "2024")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the credalign command, built with --release")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    print_header("track", "runs", "`--logic`", "time", "memory")
    for track, year in TRACKS:
        folders = {"ontologies": "ontologies", "references": "reference", "runs": f"runs/{year}"}
        options = [f"--{option}={OAEI / track / folder}" for option, folder in folders.items()]
        for logic in ["horn", "full"]:
            command = [arguments.binary, "batch", *options, "--logic", logic, "--format", "json"]
            typical = median(run(command) for _ in range(arguments.repeats))
            runs = len(typical.json()["cases"])
            print_row(f"{track} {year}", runs, logic, duration(typical.seconds), f"{typical.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
