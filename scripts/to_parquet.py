#!/usr/bin/env python3
"""Copies tables that `credalign load` made in SQLite to FOLDER/TABLE.parquet, for Spark. Needs pyarrow."""

import argparse
import sqlite3
import sys
from pathlib import Path

import pyarrow
import pyarrow.parquet

SCHEMA = pyarrow.schema([(column, pyarrow.string()) for column in ("subject", "predicate", "object")])
ROWS_PER_GROUP = 500_000


def copy(database: Path, table: str, out: Path) -> None:
    connection = sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True)
    rows = connection.execute('SELECT subject, predicate, object FROM "' + table.replace('"', '""') + '"')
    partial = out.with_name(f".{out.name}.partial")
    with pyarrow.parquet.ParquetWriter(partial, SCHEMA) as writer:
        while group := rows.fetchmany(ROWS_PER_GROUP):
            writer.write_table(pyarrow.table([list(column) for column in zip(*group, strict=True)], schema=SCHEMA))
    partial.replace(out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, metavar="FILE")
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("tables", nargs="*", default=["triples"], metavar="TABLE", help="default: triples")
    options = parser.parse_args()
    try:
        for table in options.tables:
            copy(options.database, table, options.folder / f"{table}.parquet")
    except (OSError, sqlite3.Error) as error:
        print(f"error: {options.database}: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
