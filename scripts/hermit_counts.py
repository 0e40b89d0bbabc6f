#!/usr/bin/env python3
"""Print the name and HermiT's count of unsatisfiable classes for each ontology FOLDER/*.ofn.

The reasoner's tests compare their own counts with these. Ontologies on which HermiT fails or takes too long are left out.
"""

import importlib
import os
import sys
import tempfile
from pathlib import Path

SHARED = Path(os.environ.get("CREDALIGN_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def main(folder: Path) -> None:
    sys.path.insert(0, str(SHARED / "peers"))
    peers = importlib.import_module("peers")
    os.environ.setdefault("JUDGE_SECONDS", "1")
    waiting = sorted(folder.glob("*.ofn"))
    with tempfile.NamedTemporaryFile() as no_cells:
        while waiting:
            try:
                for row in peers.judge([(path, path, no_cells.name) for path in waiting[:2000]]):
                    path = waiting.pop(0)
                    if row[2] != "timeout":
                        print(path.stem, row[2], sep="\t", flush=True)
            except SystemExit:
                print("HermiT failed on", waiting.pop(0), file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
