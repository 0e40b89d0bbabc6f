#!/usr/bin/env python3
"""Runs statements of `credalign sql --dialect spark` on Parquet, locally or on a cluster. Needs pyspark and Java 17.

Example:
    credalign sql 'Book(X)' --dialect spark -o source.owl -o target.owl -a hmatch.rdf > books.sql
    scripts/spark_query.py books.sql --table triples.parquet
"""

import argparse
import csv
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from py4j.protocol import Py4JError, Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("statements", nargs="+", type=Path, metavar="STATEMENT", help="a file with one SELECT")
    add("--table", action="append", required=True, metavar="[NAME=]PARQUET", help="the triples (NAME: triples)")
    add("--master", default="local[*]", metavar="URL", help="the cluster (default: this machine)")
    add("--conf", action="append", default=[], metavar="KEY=VALUE", help="a setting of Spark")
    add("--format", choices=["csv", "json"], default="csv", help="json: one object a row, with its statement's name")
    add("--out", metavar="FOLDER", help="write Parquet to FOLDER/STATEMENT, and print nothing")
    return parser.parse_args()


def start(master: str, settings: list[str]) -> SparkSession:
    # The plan holds constants of megabytes, which Spark would otherwise spell out again and again.
    conf = {"spark.sql.maxPlanStringLength": "10000"}
    conf |= {"spark.ui.showConsoleProgress": "false", "spark.log.level": "ERROR"}
    # A statement broadcasts dozens of small tables. Each takes a whole page of the heap, by default up to 64 MB.
    conf["spark.buffer.pageSize"] = "2m"
    # The JVM would print its warnings among the answers.
    conf["spark.driver.defaultJavaOptions"] = "-XX:+DisplayVMOutputToStderr -Xlog:disable -Xlog:all=warning:stderr"
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        conf |= {"spark.driver.host": "127.0.0.1", "spark.ui.enabled": "false", "spark.driver.memory": "4g"}
    builder = SparkSession.builder.appName("credalign").master(master)
    for key, value in [*conf.items(), *(setting.partition("=")[::2] for setting in settings)]:
        builder = builder.config(key, value)
    return builder.getOrCreate()


def show(result: DataFrame, statement: str, form: str) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    if form == "csv":
        writer.writerow(result.columns)
    for row in result.toLocalIterator():
        if form == "csv":
            writer.writerow(row)
        else:
            print(json.dumps({"statement": statement, "row": row.asDict()}))


def cause(error: Exception) -> str:
    """One line on what went wrong. Java wraps that in exceptions which only say where."""
    if isinstance(error, Py4JJavaError):
        innermost = error.java_exception
        while (inner := innermost.getCause()) is not None:
            innermost = inner
        text: str = innermost.toString()
    else:
        text = str(error)
    return text.strip().partition("\n")[0][:1000]


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Ends the script on a failure, with an error that names the place."""
    try:
        yield
    except (OSError, UnicodeError, PySparkException, Py4JError) as error:
        print(f"error: {place}: {cause(error)}", file=sys.stderr)
        sys.exit(2)


def main() -> None:
    options = arguments()
    statements: list[tuple[Path, str]] = []
    for file in options.statements:
        with blaming(file):
            statements.append((file, file.read_text(encoding="utf-8")))
    with blaming("cannot start Spark"):
        spark = start(options.master, options.conf)
    for table in options.table:
        name, _, path = table.partition("=")
        name, path = (name, path) if path and name.isidentifier() else ("triples", table)
        with blaming(path):
            spark.read.parquet(path).createOrReplaceTempView(name)
    for file, statement in statements:
        with blaming(file):
            if options.out:
                spark.sql(statement).write.parquet(f"{options.out}/{file.stem}")
            else:
                show(spark.sql(statement), file.stem, options.format)


if __name__ == "__main__":
    main()
