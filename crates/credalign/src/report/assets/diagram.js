// A conflict as two hierarchies side by side, with the cells between them.
//
// Each side has one box in a row, superclasses on top. An axiom joins two boxes straight down if they are neighbours,
// and else runs round the outside. Cells cross the gap in the middle. So no line ever passes through a box.

const DIAGRAM = { width: 1000, gap: 200, box: 220, boxHeight: 40, row: 74, top: 34, lane: 16 };

/** The nodes of one side, each below those that it points to, with chains kept together. */
function stack(nodes, edges) {
  const inner = edges.filter((edge) => nodes.includes(edge.from) && nodes.includes(edge.to));
  const directed = inner.filter((edge) => edge.arrow === "to");
  const order = [];
  const isReady = (node) => directed.every((edge) => edge.from !== node || order.includes(edge.to));
  const touches = (node, other) => inner.some(({ from, to }) => (from === node && to === other) || (from === other && to === node));
  while (order.length < nodes.length) {
    const waiting = nodes.filter((node) => !order.includes(node));
    const ready = waiting.some(isReady) ? waiting.filter(isReady) : waiting;
    const anchor = order.findLast((placed) => ready.some((node) => touches(node, placed)));
    order.push(ready.find((node) => touches(node, anchor)) ?? ready[0]);
  }
  return order;
}

/** The mean row of the nodes across that a cell joins to this one; NaN if there are none. */
function rowAcross(node, edges) {
  const across = edges.filter(({ from, to }) => from.side !== to.side && (from === node || to === node));
  return across.reduce((sum, { from, to }) => sum + (from === node ? to : from).row, 0) / across.length;
}

/** Gives each node its box. The shorter side follows the longer, so that cells run level and uncrossed where they can. */
function placeNodes(nodes, edges) {
  const [longer, shorter] = [0, 1].map((side) => nodes.filter((node) => node.side === side)).sort((a, b) => b.length - a.length);
  stack(longer, edges).forEach((node, row) => (node.row = row));
  shorter.sort((a, b) => (rowAcross(a, edges) || 0) - (rowAcross(b, edges) || 0));
  stack(shorter, edges).forEach((node, at, order) => {
    const [first, last] = [at === 0 ? 0 : order[at - 1].row + 1, longer.length - order.length + at];
    node.row = Math.min(Math.max(rowAcross(node, edges) || 0, first), last);
  });
  for (const node of nodes) {
    const x = DIAGRAM.width / 2 + (node.side === 0 ? -DIAGRAM.gap / 2 - DIAGRAM.box : DIAGRAM.gap / 2);
    Object.assign(node, { x, y: DIAGRAM.top + node.row * DIAGRAM.row, width: DIAGRAM.box, height: DIAGRAM.boxHeight });
  }
  return longer.length;
}

function middle(node) {
  return node.y + node.height / 2;
}

// A route is the points of a line, the places that its label may take, best first, and the room that the label has.

function routeAcross({ from, to }, shift) {
  const [a, b] = [from, to].map((node) => [node.side === 0 ? node.x + node.width : node.x, middle(node) + shift]);
  const spots = [0.5, 0.3, 0.7, 0.2, 0.8].map((t) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]);
  return { points: [a, b], spots, anchor: "middle", room: DIAGRAM.gap - 30 };
}

function routeDown({ from, to }) {
  const x = from.x + 40;
  const [a, b] = from.y < to.y ? [from.y + from.height, to.y] : [from.y, to.y + to.height];
  return { points: [[x, a], [x, b]], spots: [[x + 10, (a + b) / 2]], anchor: "start", room: DIAGRAM.box - 50 };
}

function routeOutside({ from, to, lane }, lanes) {
  const [outward, wall] = from.side === 0 ? [-1, from.x] : [1, from.x + from.width];
  const [x, outermost] = [lane, lanes].map((lane) => wall + outward * (8 + lane * DIAGRAM.lane));
  const inset = Math.sign(to.y - from.y) * Math.max(14 - 5 * lane, 1);
  const [a, b] = [middle(from) + inset, middle(to) - inset];
  const spots = [0.5, 0.25, 0.75, 0.1, 0.9].map((t) => [x + outward * 6, a + t * (b - a)]);
  const room = DIAGRAM.width / 2 - Math.abs(outermost - DIAGRAM.width / 2) - 10;
  return { points: [[wall, a], [x, a], [x, b], [wall, b]], spots, anchor: outward < 0 ? "end" : "start", room };
}

/** Gives each edge its route. */
function routeEdges(nodes, edges) {
  const span = ({ from, to }) => [Math.min(from.row, to.row), Math.max(from.row, to.row)];
  const length = (edge) => span(edge)[1] - span(edge)[0];
  const [routed, outside] = [[], []];
  for (const edge of edges.toSorted((a, b) => length(a) - length(b))) {
    const [{ from, to }, [top, bottom]] = [edge, span(edge)];
    const twins = routed.filter((other) => [from, to].every((node) => node === other.from || node === other.to)).length;
    const isBlocked = nodes.some((node) => node.side === from.side && top < node.row && node.row < bottom);
    if (from.side !== to.side) edge.route = routeAcross(edge, [0, 14, -14][twins % 3]);
    else if (!isBlocked && twins === 0) edge.route = routeDown(edge);
    else {
      const crossed = outside.filter((other) => other.from.side === from.side && span(other)[0] < bottom && top < span(other)[1]);
      edge.lane = 1 + Math.max(0, ...crossed.map((other) => other.lane));
      outside.push(edge);
    }
    routed.push(edge);
  }
  const lanes = Math.max(0, ...outside.map((edge) => edge.lane));
  outside.forEach((edge) => (edge.route = routeOutside(edge, lanes)));
}

function arrowhead([x, y], [fromX, fromY]) {
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  return svg("polygon", { points: "0,0 -9,-4.5 -9,4.5", transform: `translate(${x} ${y}) rotate(${angle})` });
}

function edgeClasses({ kind, clashing, cut }) {
  return ["edge", kind, clashing && "clashing", cut && "cut"].filter(Boolean).join(" ");
}

function drawLine(edge) {
  const { points } = edge.route;
  return svg(
    "g",
    { class: edgeClasses(edge) },
    svg("path", { d: `M${points.join(" L")}` }),
    ["to", "both"].includes(edge.arrow) && arrowhead(points.at(-1), points.at(-2)),
    ["from", "both"].includes(edge.arrow) && arrowhead(points[0], points[1]),
  );
}

/** Draws the label in the first of its places that no box in `taken` covers. */
function drawLabel(edge, taken) {
  const { spots, anchor, room } = edge.route;
  const text = shortened(edge.label, room);
  const width = textWidth(text);
  const lead = { start: 0, middle: width / 2, end: width }[anchor];
  const boxes = spots.map(([x, y]) => ({ x: x - lead, y: y - 8, width, height: 16 }));
  const { x, y } = boxes.find((box) => !taken.some((other) => overlap(box, other))) ?? boxes[0];
  taken.push({ x, y, width, height: 16 });
  return svg(
    "g",
    { class: edgeClasses(edge) },
    svg("title", {}, edge.label),
    anchor === "middle" && svg("rect", { x: x - 8, y: y - 2, width: width + 16, height: 20, rx: 10 }),
    svg("text", { class: anchor !== "middle" && "halo", x: x + lead, y: y + 12, "text-anchor": anchor }, text),
    edge.struck && svg("line", { class: "strike", x1: x - 3, x2: x + width + 3, y1: y + 8, y2: y + 8 }),
  );
}

/** The one or two lines in a box: a label above its name, or a long text broken at a space or after its prefix. */
function nodeLines({ name, label, width }) {
  if (label) return [label, name];
  const words = name.split(" ");
  if (words.length === 1 && textWidth(name) > width - 16) return name.split(/(?<=^[^:]*:)/);
  let cut = words.length;
  while (cut > 1 && textWidth(words.slice(0, cut).join(" ")) > width - 16) cut -= 1;
  return [words.slice(0, cut).join(" "), words.slice(cut).join(" ")].filter(Boolean);
}

function drawNode(node) {
  const { x, y, width, height, kind, label } = node;
  const lines = nodeLines(node);
  const line = (text, at) => {
    const place = { x: x + width / 2, y: middle(node) + 4.5 + (at - (lines.length - 1) / 2) * 15 };
    return svg("text", { ...place, "text-anchor": "middle", class: label && at > 0 && "faint" }, shortened(text, width - 16));
  };
  return svg(
    "g",
    { class: ["node", kind, node.subject && "subject", node.clashing && "clashing"].filter(Boolean).join(" ") },
    svg("title", {}, [label, node.name].filter(Boolean).join("\n")),
    svg("rect", { x, y, width, height, rx: kind === "property" ? height / 2 : 5 }),
    lines.map(line),
  );
}

/** The drawing of `{sides, nodes, edges}`, whose edges name their nodes by position. */
function drawDiagram(diagram, description) {
  const nodes = diagram.nodes.map((node) => ({ ...node }));
  const edges = diagram.edges.map((edge) => ({ ...edge, from: nodes[edge.from], to: nodes[edge.to] }));
  const height = DIAGRAM.top + (placeNodes(nodes, edges) - 1) * DIAGRAM.row + DIAGRAM.boxHeight + 6;
  routeEdges(nodes, edges);
  const heading = (name, side) => {
    const x = DIAGRAM.width / 2 + (side - 0.5) * (DIAGRAM.gap + DIAGRAM.box);
    return svg("text", { class: "side", x, y: 18, "text-anchor": "middle" }, shortened(name, DIAGRAM.box));
  };
  const taken = [];
  return svg(
    "svg",
    { class: "diagram", viewBox: `0 0 ${DIAGRAM.width} ${height}`, role: "img", "aria-label": description },
    diagram.sides.map(heading),
    edges.map(drawLine),
    nodes.map(drawNode),
    edges.filter((edge) => edge.label).map((edge) => drawLabel(edge, taken)),
  );
}
