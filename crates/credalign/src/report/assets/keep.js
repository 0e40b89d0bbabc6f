// The cells that the reader ticks, and their download as a file for `repair --keep`.

function escapeXml(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function alignmentXml(cells) {
  const map = ({ entity1, entity2, relation, measure }) => `  <map><Cell>
    <entity1 rdf:resource="${escapeXml(entity1)}"/>
    <entity2 rdf:resource="${escapeXml(entity2)}"/>
    <relation>${escapeXml(relation)}</relation>
    <measure rdf:datatype="http://www.w3.org/2001/XMLSchema#float">${measure}</measure>
  </Cell></map>
`;
  return `<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
         xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<Alignment>
  <xml>yes</xml>
  <level>0</level>
  <type>??</type>
${cells.map(map).join("")}</Alignment>
</rdf:RDF>
`;
}

/** The ticked cells. Each may have several boxes on the page, which all agree. */
class Ticks {
  constructor(cells, conflicts) {
    Object.assign(this, { cells, conflicts, ticked: new Set() });
    this.message = html("span", { role: "status" });
    this.bar = html(
      "div",
      { class: "controls keep-bar", hidden: true },
      html("button", { class: "primary", onclick: () => this.download() }, "Download keep.rdf"),
      html("button", { onclick: () => this.set(cells, false) }, "Untick all"),
      this.message,
    );
  }

  has(cell) {
    return this.ticked.has(cell);
  }

  box(cell) {
    return html("input", {
      type: "checkbox",
      "data-cell": cell.id,
      "aria-label": `Keep ${cell.name1} ${cell.relation} ${cell.name2}`,
      title: cell.complex && "A complex cell cannot be ticked here",
      disabled: cell.complex,
      checked: this.has(cell),
      onchange: (event) => this.set([cell], event.target.checked),
    });
  }

  set(cells, isTicked) {
    for (const cell of cells) {
      if (isTicked && !cell.complex) this.ticked.add(cell);
      else this.ticked.delete(cell);
    }
    for (const box of document.querySelectorAll("[data-cell]")) box.checked = this.has(this.cells[box.dataset.cell]);
    this.bar.hidden = this.ticked.size === 0;
    this.message.replaceChildren(`${count(this.ticked.size, "cell")} ticked. `, this.advice());
  }

  advice() {
    const whole = this.conflicts.find((conflict) => conflict.cells.every((id) => this.has(this.cells[id])));
    if (whole) return html("strong", { class: "bad" }, `They cannot all stay: conflict ${whole.number} is among them.`);
    return html("span", {}, "Give the file to ", html("code", {}, "credalign repair --keep keep.rdf"), ".");
  }

  download() {
    const file = new Blob([alignmentXml(this.cells.filter((cell) => this.has(cell)))], { type: "application/rdf+xml" });
    const href = URL.createObjectURL(file);
    html("a", { href, download: "keep.rdf" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
