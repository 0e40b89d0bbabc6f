// Plots over the unit square.

/** A square plot with a grid. `draw(x, y)` gives its marks; the functions turn values into coordinates. */
function unitPlot({ size, ticks, xTitle, yTitle, description }, draw) {
  const [left, top, right, bottom] = [48, 14, 16, 42];
  const [x, y] = [(value) => left + value * size, (value) => top + (1 - value) * size];
  const tick = (value) => [
    svg("line", { class: "grid", x1: x(value), x2: x(value), y1: y(0), y2: y(1) }),
    svg("line", { class: "grid", x1: x(0), x2: x(1), y1: y(value), y2: y(value) }),
    svg("text", { class: "faint", x: x(value), y: y(0) + 17, "text-anchor": "middle" }, decimal(value)),
    svg("text", { class: "faint", x: x(0) - 8, y: y(value) + 4, "text-anchor": "end" }, decimal(value)),
  ];
  const width = left + size + right;
  const plot = svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${width} ${top + size + bottom}`, role: "img", "aria-label": description },
    Array.from({ length: ticks + 1 }, (_, at) => tick(at / ticks)),
    svg("text", { x: x(0.5), y: y(0) + 37, "text-anchor": "middle" }, xTitle),
    svg("text", { transform: `translate(12 ${y(0.5)}) rotate(-90)`, "text-anchor": "middle" }, yTitle),
    draw(x, y),
  );
  plot.style.maxWidth = `${width}px`;
  return plot;
}

/** Names each point `{x, y, name}` in the nearest free place inside `frame`, with a leader line if that is far. */
function pointLabels(points, frame) {
  const taken = points.map(({ x, y }) => ({ x: x - 6, y: y - 6, width: 12, height: 12 }));
  const isInside = (box) => box.x >= frame.left && box.x + box.width <= frame.right && box.y >= frame.top && box.y + box.height <= frame.bottom;
  return points.map(({ x, y, name }) => {
    const text = shortened(name, 160);
    const width = textWidth(text);
    const offsets = [0, -15, 15, -30, 30, -45, 45, -60, 60, -75, 75, -90, 90];
    const places = offsets.flatMap((dy) => {
      const dx = 9 + Math.abs(dy) / 3;
      return [x + dx, x - dx - width].map((left) => ({ x: left, y: y + dy - 7, width, height: 14, dy }));
    });
    const box = places.find((place) => isInside(place) && !taken.some((other) => overlap(place, other))) ?? places.find(isInside) ?? places[0];
    taken.push(box);
    return [
      box.dy !== 0 && svg("line", { class: "leader", x1: x, y1: y, x2: box.x > x ? box.x - 2 : box.x + width + 2, y2: box.y + 7 }),
      svg("text", { class: "halo", x: box.x, y: box.y + 11.5 }, text),
    ];
  });
}
