// Building elements. Strings only ever become text nodes and attribute values, never markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== false && child != null) element.append(child);
  }
  return element;
}

/** An HTML element. Children that are `false` or missing are left out. */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** An SVG element. */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A part of the page, which the navigation lists. */
function section(id, title, lead, ...children) {
  return html("section", { id }, html("h2", {}, title), lead ? html("p", { class: "faint" }, lead) : null, children);
}

/** A choice among `options`, which are the keys of an object. */
function dropdown(label, options, onchange) {
  const select = html("select", { "aria-label": label }, Object.keys(options).map((name) => html("option", {}, name)));
  select.addEventListener("change", () => onchange(options[select.value]));
  return select;
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;

/** The width of text in a drawing. */
function textWidth(text) {
  return ruler.measureText(text).width;
}

/** The text, cut short with an ellipsis if it is wider than `width`. */
function shortened(text, width) {
  if (textWidth(text) <= width) return text;
  const letters = [...text].slice(0, width / 2);
  while (letters.length > 1 && textWidth(`${letters.join("")}…`) > width) letters.pop();
  return `${letters.join("")}…`;
}

/** Whether two boxes `{x, y, width, height}` overlap. */
function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function integer(number) {
  return number.toLocaleString("en");
}

function count(number, one, many = `${one}s`) {
  return `${integer(number)} ${number === 1 ? one : many}`;
}

/** A number from 0 to 1 without trailing zeros. Only 0 and 1 are shown as 0 and 1. */
function decimal(number, places = 3) {
  const [rounded, step] = [Number(number.toFixed(places)), 10 ** -places];
  if (rounded === 0 && number > 0) return `<${step.toFixed(places)}`;
  if (rounded === 1 && number < 1 - 1e-12) return `>${(1 - step).toFixed(places)}`;
  return String(rounded);
}
