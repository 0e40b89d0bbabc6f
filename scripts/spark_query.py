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
from pathlib import Path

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
    # The JVM would print its warnings among the answers.
    conf["spark.driver.defaultJavaOptions"] = "-Xlog:disable -Xlog:all=warning:stderr"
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


def main() -> None:
    options = arguments()
    try:
        statements = [(file.stem, file.read_text(encoding="utf-8")) for file in options.statements]
        spark = start(options.master, options.conf)
        for table in options.table:
            name, _, path = table.partition("=")
            name, path = (name, path) if path and name.isidentifier() else ("triples", table)
            spark.read.parquet(path).createOrReplaceTempView(name)
        for name, statement in statements:
            if options.out:
                spark.sql(statement).write.parquet(f"{options.out}/{name}")
            else:
                show(spark.sql(statement), name, options.format)
    except (OSError, PySparkException) as error:
        print(f"error: {str(error).strip().splitlines()[0][:1000]}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
