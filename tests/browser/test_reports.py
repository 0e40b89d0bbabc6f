"""Opens each kind of report in headless Chromium and uses it as a reader would.

    cargo build && python3 -m unittest discover tests/browser

It needs the `playwright` package and `chromium` on the PATH. CREDALIGN names another binary than target/debug's.
"""

import json
import os
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("CREDALIGN", ROOT / "target/debug/credalign")).resolve()
SAMPLE = shlex.split("-o ontologies/source.owl -o ontologies/target.owl -a alignments/hmatch.rdf alignments/falcon.rdf")
PAIR = [
    *shlex.split("-o ontologies/track/library.owl -o ontologies/track/press.owl -a"),
    *sorted(map(str, ROOT.glob("alignments/track/runs/*-library-press.rdf"))),
]
TRACK = shlex.split(
    "--ontologies ontologies/track --references alignments/track/references --runs alignments/track/runs"
)
PREFIXES = "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."
MARKUP = "</script><img src=x onerror=alert(1)><!-- &amp;"


def credalign(*arguments: str | Path, status: int = 0) -> Any:
    """Runs the command in the checkout, and gives its JSON."""
    done = subprocess.run([BINARY, *arguments, "--format", "json"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def column(table: Locator, heading: str) -> list[str]:
    """The text under a heading, row by row."""
    position = table.locator("thead th").all_text_contents().index(heading) + 1
    return table.locator(f"tbody tr:not(.below) > td:nth-child({position})").all_text_contents()


class Reports(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        playwright = cls.enterClassContext(sync_playwright())
        cls.browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.faults: list[str] = []

    def tearDown(self) -> None:
        self.assertEqual(self.faults, [])

    def report(self, *arguments: str | Path, status: int = 0) -> tuple[Page, Any]:
        """The command's report in a page whose console, dialogs and requests count as faults, and its JSON."""
        file = self.folder / "report.html"
        result = credalign(*arguments, "--report", file, status=status)
        page = self.browser.new_page()
        self.addCleanup(page.close)
        page.on("console", lambda message: self.faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"error: {error}"))
        page.on("dialog", lambda dialog: self.faults.append(f"dialog: {dialog.message}"))
        page.on("request", lambda sent: None if sent.url == file.as_uri() else self.faults.append(sent.url))
        page.goto(file.as_uri())
        return page, result

    def download(self, page: Page) -> Path:
        with page.expect_download() as download:
            page.get_by_role("button", name="Download keep.rdf").press("Enter")
        download.value.save_as(self.folder / "keep.rdf")
        return self.folder / "keep.rdf"

    def assert_sorts(self, table: Locator, heading: str) -> None:
        """A column of numbers sorts downwards, then upwards, by keyboard."""
        for falling in (True, False):
            table.get_by_role("button", name=heading).first.press("Enter")
            numbers = [float(text) for text in column(table, heading)]
            self.assertGreater(len(set(numbers)), 1)
            self.assertEqual(numbers, sorted(numbers, reverse=falling))

    def pair_of_size(self, size: int, label: str, namespace: str) -> list[str | Path]:
        """Two ontologies with a cell for each class. Every tenth class is also mapped to a disjoint one."""
        for name in "ab":
            classes = (
                f"<{namespace}{name}#C{n}> a owl:Class; rdfs:label {json.dumps(f'{label} {n}')} ." for n in range(size)
            )
            clashes = (f"<{namespace}b#C{n}> owl:disjointWith <{namespace}b#C{n + 1}> ." for n in range(0, size, 10))
            (self.folder / f"{name}.ttl").write_text("\n".join([PREFIXES, *classes, *(clashes if name == "b" else ())]))
        cells = [(n, n, 0.9) for n in range(size)] + [(n, n + 1, 0.4) for n in range(0, size, 10)]
        rows = (f"{namespace}a#C{left}\t{namespace}b#C{right}\t{measure}" for left, right, measure in cells)
        (self.folder / "m.tsv").write_text("\n".join(["SrcEntity\tTgtEntity\tScore", *rows]))
        return ["-o", self.folder / "a.ttl", "-o", self.folder / "b.ttl", "-a", self.folder / "m.tsv"]

    def test_check_draws_the_conflict_and_marks_the_clashing_axiom(self) -> None:
        page, result = self.report("check", *SAMPLE, status=1)
        expect(page.locator("#conflicts article")).to_have_count(1)
        expect(page.locator(".diagram .side")).to_have_text(["source", "target"])
        expect(page.locator(".diagram .cell text")).to_have_text(["= (0.62)", "= (0.94)"])
        expect(page.locator(".diagram .clashing text")).to_have_text(["disjoint"])
        self.assertCountEqual(column(page.locator("#unsatisfiable"), "IRI"), result["unsatisfiable"])
        self.assert_sorts(page.locator("#cells"), "Measure")
        page.get_by_label("Search the cells").fill("falcon proceed")
        self.assertEqual(column(page.locator("#cells"), "Entity 2"), ["target:Proceedings"])

    def test_a_ticked_cell_survives_the_next_repair(self) -> None:
        repair: list[str | Path] = ["repair", *SAMPLE, "--out", self.folder / "out.rdf"]
        page, _ = self.report(*repair)
        expect(page.locator(".diagram .strike")).to_have_count(1)
        page.get_by_label("Which cells to show").select_option("Status: removed")
        self.assertEqual(column(page.locator("#cells"), "Entity 2"), ["target:Book"])
        page.locator("#cells").get_by_role("checkbox").press("Space")
        expect(page.locator("#conflicts input:checked")).to_have_count(1)
        removed = credalign(*repair, "--keep", self.download(page))["removed"]
        self.assertEqual([cell["entity2"] for cell in removed], ["http://example.org/target#InCollection"])
        page.locator("#conflicts [type=checkbox]:not(:checked)").check()
        expect(page.locator(".keep-bar")).to_contain_text("cannot all stay")

    def test_merge_shows_what_it_kept(self) -> None:
        page, result = self.report("merge", *PAIR, "--out", self.folder / "out.rdf")
        self.assert_sorts(page.locator("#cells"), "Measure")
        page.get_by_label("Which cells to show").select_option("Status: kept")
        expect(page.locator("#cells tbody tr")).to_have_count(result["kept"])
        page.get_by_role("button", name="Tick all that match").click()
        scores = credalign("eval", self.download(page), "--reference", self.folder / "out.rdf")
        self.assertEqual(scores["results"][0]["f1"], 1)

    def test_query_shows_bars_and_derivations(self) -> None:
        page, result = self.report("query", "target:*(X)", *SAMPLE, "-d", "ontologies/data.owl")
        expect(page.locator(".bar")).to_have_count(len(result["answers"]))
        self.assert_sorts(page.locator("#query-1"), "Lower")
        page.get_by_label("Search the answers").fill("book")
        self.assertEqual(column(page.locator("#query-1"), "Lower"), ["0.31"])
        expect(page.locator(".derivation")).to_contain_text("hmatch")
        whole, filled = (page.locator(part).evaluate("part => part.offsetWidth") for part in (".bar", ".sure"))
        self.assertAlmostEqual(filled / whole, 0.31, delta=0.01)

    def test_batch_shows_each_matcher_in_each_view(self) -> None:
        page, result = self.report("batch", *TRACK)
        ranking = page.locator("#ranking")
        self.assertEqual(column(ranking, "F1"), [f"{matcher['f1']:.3f}" for matcher in result["matchers"]])
        self.assertEqual(column(ranking, "p against next")[0], f"{result['comparisons'][0]['adjusted_p_value']:.3f}")
        self.assert_sorts(ranking, "Recall")
        expect(page.locator("#precision-recall circle")).to_have_count(3)
        expect(page.locator("#calibration svg")).to_have_count(3)
        page.get_by_label("What the heat map shows").select_option("Unsatisfiable classes")
        expect(page.locator(".heat td")).to_have_count(9)
        incoherent = sum(matcher["incoherent"] for matcher in result["matchers"])
        self.assertEqual(sum(text != "0" for text in page.locator(".heat td").all_text_contents()), incoherent)
        page.get_by_label("Search the matchers").fill("thes")
        self.assertEqual(column(ranking, "Matcher"), ["thesaurus"])

    def test_thousands_of_cells_come_in_pages(self) -> None:
        page, _ = self.report("check", *self.pair_of_size(5000, "part", "http://example.org/"), status=1)
        cells = page.locator("#cells")
        cells.get_by_role("button", name="Next").press("Enter")
        expect(cells.get_by_role("status")).to_have_text("51–100 of 5,500 cells")
        page.get_by_label("Search the cells").fill("a:C4990")
        cells.get_by_role("button", name="Show 1 conflict").first.press("Enter")
        expect(page.locator("#conflicts article")).to_have_count(1)
        expect(page.locator(".diagram")).to_contain_text("part 4991")

    def test_labels_and_iris_stay_text(self) -> None:
        pair = self.pair_of_size(2, MARKUP, "http://example.org/?q='1'&r=")
        page, _ = self.report("check", *pair, status=1)
        expect(page.locator("#cells tbody")).to_contain_text(MARKUP)
        expect(page.locator("img")).to_have_count(0)
        page.get_by_role("button", name="Tick all that match").click()
        scores = credalign("eval", self.download(page), "--reference", self.folder / "m.tsv")
        self.assertEqual(scores["results"][0]["tp"], 3)

    def test_the_page_follows_the_colour_scheme_and_fits_a_phone(self) -> None:
        page, _ = self.report("check", *SAMPLE, status=1)
        colours = "() => ['color', 'backgroundColor'].map(name => +getComputedStyle(document.body)[name].match(/\\d+/))"
        ink, paper = page.evaluate(colours)
        self.assertLess(ink + 150, paper)
        page.emulate_media(color_scheme="dark")
        ink, paper = page.evaluate(colours)
        self.assertGreater(ink - 150, paper)
        page.set_viewport_size({"width": 375, "height": 700})
        self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 375)
