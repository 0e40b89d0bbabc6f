// Lists and tables that filter, sort and turn pages, so that thousands of rows stay quick.

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** A list that shows one page of the items that match its search field and its filter. */
class PagedList {
  /**
   * `noun` names the items, `words(item)` is the text that is searched, and `draw(items)` shows a page.
   * `filters` maps the name of each choice to a predicate; the first is chosen.
   */
  constructor({ items, noun, words, draw, pageSize, filters, actions }) {
    Object.assign(this, { items: [...items], noun, draw, pageSize, page: 0, filter: Object.values(filters || {})[0] ?? (() => true) });
    this.words = new Map(items.map((item) => [item, words(item).toLowerCase()]));
    const label = `Search the ${noun}`;
    this.search = html("input", { type: "search", placeholder: label, "aria-label": label });
    this.search.addEventListener("input", () => this.show(0));
    this.status = html("span", { class: "status", role: "status" });
    this.previous = html("button", { onclick: () => this.turn(-1) }, "Previous");
    this.next = html("button", { onclick: () => this.turn(1) }, "Next");
    const choose = (filter) => Object.assign(this, { filter }).show(0);
    this.choice = filters && dropdown(`Which ${noun} to show`, filters, choose);
    const parts = [this.search, this.choice, actions, this.status, this.previous, this.next];
    this.controls = html("div", { class: "controls" }, parts);
  }

  /** The items that pass the search and the filter, on all pages. */
  matching() {
    const terms = this.search.value.toLowerCase().split(/\s+/);
    return this.items.filter((item) => (this.only || this.filter)(item) && terms.every((term) => this.words.get(item).includes(term)));
  }

  /** Puts the predicate in place of the filter. With none, the filter is back. */
  narrow(only) {
    this.only = only;
    this.search.value = "";
    if (this.choice) this.choice.hidden = Boolean(only);
    this.show(0);
  }

  show(page) {
    const matching = this.matching();
    const [start, end] = [page * this.pageSize, Math.min((page + 1) * this.pageSize, matching.length)];
    const isPaged = matching.length > this.pageSize;
    const range = isPaged ? `${integer(start + 1)}–${integer(end)}` : integer(matching.length);
    this.status.textContent = `${range} of ${integer(isPaged ? matching.length : this.items.length)} ${this.noun}`;
    Object.assign(this.previous, { hidden: !isPaged, disabled: page === 0 });
    Object.assign(this.next, { hidden: !isPaged, disabled: end === matching.length });
    this.page = page;
    this.draw(matching.slice(start, end));
  }

  turn(step) {
    this.show(this.page + step);
    // A disabled button would drop the keyboard's focus.
    const [pressed, other] = step > 0 ? [this.next, this.previous] : [this.previous, this.next];
    if (pressed.disabled) other.focus();
  }
}

/**
 * A table whose headings sort it. Each column has a `title`, `draw(item)`, and perhaps a `class` and the `key(item)`
 * to sort by. Numbers sort downwards first. The option `below(item)` may give something to show under the item's
 * row, across all columns. The other options are those of `PagedList`.
 */
function sortableTable(columns, options) {
  const body = html("tbody");
  const row = (item) => html("tr", {}, columns.map((column) => html("td", { class: column.class }, column.draw(item))));
  const rows = (item) => {
    const more = options.below?.(item);
    return more ? [row(item), html("tr", { class: "below" }, html("td", { colspan: columns.length }, more))] : [row(item)];
  };
  const list = new PagedList({ pageSize: 50, ...options, draw: (items) => body.replaceChildren(...items.flatMap(rows)) });
  const headings = columns.map((column) => {
    const heading = html("th", { scope: "col", class: column.class, title: column.hint });
    heading.append(column.key ? html("button", { onclick: () => sort(column, heading) }, column.title) : column.title);
    return heading;
  });

  function sort({ key }, heading) {
    const isText = list.items.some((item) => typeof key(item) === "string");
    const before = heading.getAttribute("aria-sort");
    const ascending = before ? before === "descending" : isText;
    const compare = isText ? collator.compare : (a, b) => a - b;
    list.items.sort((a, b) => (ascending ? 1 : -1) * compare(key(a), key(b)));
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    list.show(0);
  }

  list.show(0);
  const table = html("table", {}, html("thead", {}, html("tr", {}, headings)), body);
  return { list, elements: [list.controls, html("div", { class: "card scroll" }, table)] };
}

/** A column of text. */
function textColumn(title, key) {
  return { title, key, draw: key };
}

/** A column of numbers, in which a missing one is a dash. */
function numberColumn(title, value, format = integer, hint = null) {
  const draw = (item) => (value(item) == null ? "–" : format(value(item)));
  return { title, hint, class: "number", key: (item) => value(item) ?? -1, draw };
}
