// The frame of every report: the verdict and key figures, the command's own sections, then the inputs.

function header({ command, headline, tone, lead, figures, caveats }) {
  const figure = ([value, name]) => html("div", { class: "card" }, html("dt", {}, name), html("dd", {}, value.toLocaleString("en")));
  return html(
    "header",
    {},
    html("div", { class: "faint" }, `credalign ${command}`),
    html("h1", { class: tone }, headline),
    html("p", {}, lead),
    caveats.map((caveat) => html("p", { class: "caveat" }, caveat)),
    figures.length > 0 && html("dl", { class: "figures" }, figures.map(figure)),
  );
}

function foldedLines(title, lines) {
  const list = html("ul", { class: "lines" }, lines.map((line) => html("li", {}, line)));
  const summary = html("summary", {}, `${title} (${integer(lines.length)})`);
  return lines.length > 0 && html("details", { class: "card", open: lines.length <= 5 }, summary, list);
}

function notesSection({ files, warnings, ignored }) {
  const lists = [["Warnings", warnings], ["Axioms that were not used", ignored], ["Files", files]];
  const parts = lists.map(([title, lines]) => foldedLines(title, lines)).filter(Boolean);
  return parts.length > 0 && section("inputs", "Inputs", null, parts);
}

/** Draws the page. `sectionsOf(content)` gives the command's own sections; any of them may be `false`. */
function render(sectionsOf) {
  const { summary, content, version } = JSON.parse(document.getElementById("data").textContent);
  const sections = [...sectionsOf(content), notesSection(summary)].filter(Boolean);
  const links = sections.filter((part) => part.id).map((part) => html("a", { href: `#${part.id}` }, part.firstChild.textContent));
  document.title = `${summary.headline} · credalign ${summary.command}`;
  document.body.append(
    header(summary),
    html("nav", { "aria-label": "Sections" }, links),
    html("main", {}, sections),
    html("footer", { class: "faint" }, `Made by credalign ${version}.`),
  );
}
