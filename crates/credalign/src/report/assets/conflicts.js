// The report of `check`, `repair` and `merge`: the conflicts, the cells, and the unsatisfiable classes.

const TONES = { kept: "good", weakened: "warning", conflicting: "warning", cause: "bad", removed: "bad" };

function entityText(name, label) {
  return label ? `${name} "${label}"` : name;
}

function votesText({ votes }) {
  return votes.map(({ matcher, measure }) => `${matcher} ${decimal(measure)}`).join(", ");
}

/** The votes of a cell in a table, folded if they would make its row tall. */
function foldedVotes(cell) {
  const lines = cell.votes.map((vote) => html("small", { class: "vote" }, votesText({ votes: [vote] })));
  return lines.length <= 2 ? lines : html("details", { class: "vote" }, html("summary", {}, count(lines.length, "matcher")), lines);
}

function cellWords(cell) {
  return [cell.entity1, cell.entity2, cell.name1, cell.name2, cell.label1, cell.label2, cell.status, votesText(cell)].join(" ");
}

function statusBadge({ status }) {
  return html("span", { class: `badge ${TONES[status] ?? ""}` }, status);
}

function legend(isRepaired) {
  const sample = (shape, text) => html("li", {}, svg("svg", { width: 34, height: 16, "aria-hidden": "true" }, shape), text);
  const line = (edge) => drawLine({ ...edge, route: { points: [[1, 8], [33, 8]] } });
  return html(
    "ul",
    { class: "legend" },
    sample(svg("g", { class: "node subject" }, svg("rect", { x: 2, y: 2, width: 30, height: 12, rx: 3 })), "can have no members"),
    sample(line({ arrow: "to" }), "is a subclass of"),
    sample(line({ kind: "cell" }), "cell"),
    isRepaired && sample(line({ kind: "cell", cut: true }), "removed or weakened cell"),
    sample(line({ clashing: true }), "clashing axiom"),
  );
}

/** The edge, with the relation, measure and fate of its cell if it stands for one. */
function decorated(edge, cells) {
  if (edge.cell == null) return edge;
  const { relation, measure, status } = cells[edge.cell];
  const label = `${relation === "%" ? "disjoint" : relation} (${decimal(measure)})`;
  const isCut = ["removed", "weakened"].includes(status);
  return { ...edge, label: status === "weakened" ? `${label} weakened` : label, cut: isCut, struck: status === "removed" };
}

function conflictCard(conflict, cells, ticks) {
  const cellLine = (cell) => {
    const text = `${entityText(cell.name1, cell.label1)} ${cell.relation} ${entityText(cell.name2, cell.label2)}`;
    const claim = html("span", { class: cell.status === "removed" && "struck" }, text);
    const fate = ["removed", "weakened", "cause"].includes(cell.status) && statusBadge(cell);
    return html("li", {}, html("label", {}, ticks.box(cell), " ", claim), " ", fate, html("small", {}, votesText(cell)));
  };
  const axiomLine = ({ text, file, clashing }) =>
    html("li", {}, html(clashing ? "strong" : "span", { class: clashing && "bad" }, text), " ", html("span", { class: "faint", title: file }, file.split(/[/\\]/).at(-1)));
  const diagram = conflict.diagram && { ...conflict.diagram, edges: conflict.diagram.edges.map((edge) => decorated(edge, cells)) };
  return html(
    "article",
    { class: "card" },
    html("h3", {}, html("span", { class: "faint" }, `${conflict.number}. `), conflict.title),
    conflict.root && html("p", { class: "faint" }, conflict.root),
    !conflict.axioms_minimal && html("p", { class: "caveat" }, "A limit was met: axioms may be missing here, or needless."),
    diagram && html("div", { class: "scroll" }, drawDiagram(diagram, `Conflict ${conflict.number}; its cells and axioms follow`)),
    html(
      "div",
      { class: "argument" },
      html("ul", { "aria-label": "Cells" }, conflict.cells.map((id) => cellLine(cells[id]))),
      html("ul", { "aria-label": "Axioms" }, conflict.axioms.map(axiomLine)),
    ),
  );
}

/** The section, and a function that narrows it to the conflicts of one cell. */
function conflictsSection({ conflicts, rows: cells, left_out: leftOut }, ticks) {
  const cards = html("div");
  const reset = html("button", { hidden: true, onclick: () => narrow(null) }, "Show those of all cells");
  const filters = conflicts.some(({ root }) => !root) && { "Root conflicts": ({ root }) => root, "All conflicts": () => true };
  const list = new PagedList({
    items: conflicts,
    noun: "conflicts",
    pageSize: 5,
    filters,
    actions: reset,
    words: ({ title, axioms, cells: ids }) => [title, ...axioms.map(({ text }) => text), ...ids.map((id) => cellWords(cells[id]))].join(" "),
    draw: (page) => cards.replaceChildren(...page.map((conflict) => conflictCard(conflict, cells, ticks))),
  });
  const lead = "The cells of a conflict cannot all hold; without any one of them, that contradiction is gone. Tick the cells that must stay.";
  const caveat = leftOut > 0 && html("p", { class: "caveat" }, `This page leaves out ${count(leftOut, "conflict")}; --format json has all.`);
  const isRepaired = cells.some(({ status }) => ["removed", "weakened"].includes(status));
  const element = section("conflicts", "Conflicts", lead, caveat, legend(isRepaired), list.controls, cards);

  function narrow(cell) {
    list.narrow(cell && ((conflict) => conflict.cells.includes(cell.id)));
    reset.hidden = !cell;
    (cell ? reset : list.search).focus({ preventScroll: true });
    element.scrollIntoView();
  }

  list.show(0);
  return { element, narrow };
}

function entityColumn(title, side) {
  const [iri, name, label] = ["entity", "name", "label"].map((field) => (cell) => cell[field + side]);
  const draw = (cell) => [
    html("span", { title: iri(cell), class: cell.status === "removed" && "struck" }, label(cell) ?? name(cell)),
    label(cell) && html("small", {}, name(cell)),
  ];
  return { title, draw, key: (cell) => label(cell) ?? name(cell) };
}

function cellsSection({ rows: cells }, ticks, narrow) {
  const link = (cell) => {
    const label = `Show ${count(cell.conflicts, "conflict")} of ${cell.name1} ${cell.relation} ${cell.name2}`;
    return html("button", { class: "link", "aria-label": label, onclick: () => narrow(cell) }, integer(cell.conflicts));
  };
  const columns = [
    { title: "Keep", class: "centre", draw: (cell) => ticks.box(cell) },
    entityColumn("Entity 1", 1),
    { ...textColumn("Relation", (cell) => cell.relation), class: "centre" },
    entityColumn("Entity 2", 2),
    numberColumn("Measure", (cell) => cell.measure, decimal),
    { title: "Matchers", key: (cell) => cell.votes.length, draw: foldedVotes },
    { ...numberColumn("Conflicts", (cell) => cell.conflicts), draw: (cell) => (cell.conflicts > 0 ? link(cell) : "–") },
    { title: "Status", key: (cell) => cell.status, draw: (cell) => [statusBadge(cell), cell.note && html("small", {}, cell.note)] },
  ];
  const filters = { "All cells": () => true };
  for (const status of new Set(cells.map((cell) => cell.status))) filters[`Status: ${status}`] = (cell) => cell.status === status;
  filters.Ticked = (cell) => ticks.has(cell);
  const actions = html("button", { onclick: () => ticks.set(table.list.matching(), true) }, "Tick all that match");
  const items = cells.toSorted((a, b) => b.conflicts - a.conflicts || b.measure - a.measure);
  const table = sortableTable(columns, { items, noun: "cells", words: cellWords, filters, actions });
  const lead = "Tick the cells that must stay, and download them as a file for credalign repair --keep.";
  return section("cells", "Cells", lead, table.elements);
}

function unsatisfiableSection({ unsatisfiable: items }) {
  const columns = [textColumn("Class", (item) => item.name), textColumn("IRI", (item) => item.iri)];
  const words = (item) => Object.values(item).join(" ");
  const lead = "These classes could have members in their own ontology, but can have none once all cells hold.";
  return section("unsatisfiable", "Unsatisfiable classes", lead, sortableTable(columns, { items, noun: "classes", words, pageSize: 15 }).elements);
}

render((content) => {
  content.rows.forEach((cell, id) => (cell.id = id));
  content.conflicts.forEach((conflict, at) => (conflict.number = at + 1));
  const ticks = new Ticks(content.rows, content.conflicts);
  const conflicts = content.conflicts.length > 0 && conflictsSection(content, ticks);
  return [
    conflicts.element,
    cellsSection(content, ticks, conflicts.narrow),
    content.unsatisfiable.length > 0 && unsatisfiableSection(content),
    ticks.bar,
  ];
});
