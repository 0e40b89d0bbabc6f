#!/usr/bin/env python3
"""Print the name and HermiT's count of unsatisfiable classes for each ontology FOLDER/*.ofn.

The reasoner's tests compare their own counts with these. Those on which HermiT fails or is too slow are left out.
"""

import os
import sys
import tempfile
from pathlib import Path

from measuring import peers


def main(folder: Path) -> None:
    os.environ.setdefault("JUDGE_SECONDS", "1")
    waiting = sorted(folder.glob("*.ofn"))
    with tempfile.NamedTemporaryFile() as no_cells:
        while waiting:
            try:
                for row in peers().judge([(path, path, no_cells.name) for path in waiting[:2000]]):
                    path = waiting.pop(0)
                    if row[2] != "timeout":
                        print(path.stem, row[2], sep="\t", flush=True)
            except SystemExit:
                print("HermiT failed on", waiting.pop(0), file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
