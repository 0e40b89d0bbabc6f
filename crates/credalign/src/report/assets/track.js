// The report of `batch`: the ranking, precision against recall, each matcher on each pair, and calibration.

function score(number) {
  return number.toFixed(3);
}

/** In a calibration plot, the line leaves out the bins with fewer cells: their share is mostly chance. */
const TELLING_CELLS = 5;

function rankingSection({ matchers, comparisons }) {
  // The comparisons are in the order of the ranking, so a matcher's first is with the next.
  const againstNext = ({ name }) => comparisons.find((test) => test.first === name)?.adjusted_p_value;
  const columns = [
    numberColumn("Rank", (matcher) => 1 + matchers.filter((other) => other.f1 > matcher.f1).length),
    textColumn("Matcher", (matcher) => matcher.name),
    numberColumn("Precision", (matcher) => matcher.precision, score),
    numberColumn("Recall", (matcher) => matcher.recall, score),
    numberColumn("F1", (matcher) => matcher.f1, score),
    numberColumn("Macro F1", (matcher) => matcher.macro_f1, score, "The mean of the F1 of the pairs"),
    numberColumn("F1 repaired", (matcher) => matcher.repaired_f1, score, "F1 after the repair of each alignment"),
    numberColumn("Incoherent", (matcher) => matcher.incoherent, integer, "Alignments that make some class unsatisfiable"),
    numberColumn("Violations", (matcher) => matcher.violations, integer, "Subsumptions that its alignments add inside one ontology"),
    numberColumn("p against next", againstNext, (p) => (p < 0.001 ? "<0.001" : score(p)), "McNemar's test, with Holm's adjustment"),
  ];
  const table = sortableTable(columns, { items: matchers, noun: "matchers", words: (matcher) => matcher.name });
  const lead = "Precision, recall and F1 count the cells of all pairs together. Where p is above 0.05, the difference to the next matcher may be chance.";
  return section("ranking", "Ranking", lead, table.elements);
}

/** The curve on which precision and recall give this F1. */
function isoF1(f1, x, y) {
  const least = f1 / (2 - f1);
  const recalls = Array.from({ length: 41 }, (_, step) => least + (1 - least) * (step / 40) ** 2);
  const points = recalls.map((recall) => [x(recall), y((f1 * recall) / (2 * recall - f1))]);
  return [
    svg("path", { class: "guide", d: `M${points.join(" L")}` }),
    svg("text", { class: "faint halo", x: x(1) - 4, y: y(least) + 14, "text-anchor": "end" }, `F1 ${f1}`),
  ];
}

function precisionRecallSection({ matchers }) {
  const axes = { size: 560, ticks: 5, xTitle: "Recall", yTitle: "Precision", description: "Precision against recall; the ranking has the same numbers" };
  const plot = unitPlot(axes, (x, y) => {
    const points = matchers.map((matcher) => ({ ...matcher, x: x(matcher.recall), y: y(matcher.precision) }));
    const dot = ({ x: cx, y: cy, name, precision, recall }) =>
      svg("circle", { cx, cy, r: 5.5 }, svg("title", {}, `${name}: precision ${score(precision)}, recall ${score(recall)}`));
    const frame = { left: x(0), right: x(1) + 14, top: y(1) - 12, bottom: y(0) };
    return [[0.2, 0.4, 0.6, 0.8].map((f1) => isoF1(f1, x, y)), pointLabels(points, frame), points.map(dot)];
  });
  return section("precision-recall", "Precision and recall", "Better is up and to the right.", html("div", { class: "card" }, plot));
}

function heatCell(run, field, most) {
  const value = ["ok", "unchecked"].includes(run.status) ? run[field] : null;
  if (value == null) return html("td", { class: "faint", title: run.status }, "–");
  const isCount = field === "unsatisfiable";
  const title = `${run.matcher} on ${run.pair}: precision ${score(run.precision)}, recall ${score(run.recall)}, F1 ${score(run.f1)}`;
  const cell = html("td", { title }, isCount ? integer(value) : value.toFixed(2).replace(/^0/, ""));
  cell.style.setProperty("--heat", isCount ? Math.log1p(value) / Math.log1p(most) : value ** 2);
  if (isCount) cell.style.setProperty("--tint", "var(--bad)");
  return cell;
}

function heatMapSection({ matchers, cases }) {
  const pairs = [...new Set(cases.map((run) => run.pair))].sort(collator.compare);
  const runs = new Map(cases.map((run) => [`${run.matcher}\n${run.pair}`, run]));
  const most = cases.reduce((most, run) => Math.max(most, run.unsatisfiable ?? 0), 1);
  const body = html("tbody");
  const show = (field) => {
    const row = ({ name }) => html("tr", {}, html("th", { scope: "row" }, name), pairs.map((pair) => heatCell(runs.get(`${name}\n${pair}`), field, most)));
    body.replaceChildren(...matchers.map(row));
  };
  show("f1");
  const fields = { F1: "f1", Precision: "precision", Recall: "recall", "Unsatisfiable classes": "unsatisfiable" };
  const head = html("thead", {}, html("tr", {}, html("th"), pairs.map((pair) => html("th", { scope: "col", class: "centre" }, html("span", {}, pair)))));
  const table = html("table", { class: pairs.length > 6 ? "heat crowded" : "heat" }, head, body);
  const controls = html("div", { class: "controls" }, dropdown("What the heat map shows", fields, show));
  return section("pairs", "Matchers by pair", "A stronger colour is a higher number.", controls, html("div", { class: "card scroll" }, table));
}

function calibrationPlot({ name, calibration }) {
  const total = calibration.reduce((sum, bin) => sum + bin.cells, 0);
  const words = (bin) => `${count(bin.cells, "cell")} with mean measure ${decimal(bin.measure, 2)}: ${Math.round(100 * bin.precision)}% correct`;
  const axes = { size: 170, ticks: 2, xTitle: "Measure", yTitle: "Share correct", description: calibration.map(words).join("; ") || "No cells" };
  const plot = unitPlot(axes, (x, y) => [
    svg("path", { class: "guide", d: `M${x(0)},${y(0)} L${x(1)},${y(1)}` }),
    svg("polyline", { class: "trace", points: calibration.filter((bin) => bin.cells >= TELLING_CELLS).map((bin) => [x(bin.measure), y(bin.precision)]).join(" ") }),
    calibration.map((bin) => svg("circle", { cx: x(bin.measure), cy: y(bin.precision), r: 2.5 + 8 * Math.sqrt(bin.cells / total) }, svg("title", {}, words(bin)))),
  ]);
  return html("figure", { class: "card" }, html("figcaption", {}, html("strong", {}, name), html("span", { class: "faint" }, ` ${count(total, "cell")}`)), plot);
}

function calibrationSection({ matchers }) {
  const lead = "A measure is a true probability on the diagonal; below it the matcher is too sure. A larger dot holds more cells.";
  return section("calibration", "Calibration", lead, html("div", { class: "multiples" }, matchers.map(calibrationPlot)));
}

function markedSection({ cases }) {
  const items = cases.filter((run) => run.status !== "ok");
  const fields = { Matcher: "matcher", Pair: "pair", Status: "status", Cause: "error" };
  const columns = Object.entries(fields).map(([title, field]) => textColumn(title, (run) => run[field] ?? ""));
  const words = (run) => columns.map((column) => column.key(run)).join(" ");
  const lead = "A missing or broken alignment counts as empty. A pair whose reference cannot be read counts in no average.";
  return items.length > 0 && section("marked", "Marked cases", lead, sortableTable(columns, { items, noun: "cases", words, pageSize: 15 }).elements);
}

const TRACK_SECTIONS = [rankingSection, precisionRecallSection, heatMapSection, calibrationSection, markedSection];

render((content) => TRACK_SECTIONS.map((draw) => draw(content)));
