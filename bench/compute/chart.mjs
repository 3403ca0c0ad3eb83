// Draws ratios as an SVG: a row for each program, and a dot for each peer on a logarithmic scale.

const [LEFT, PLOT, RIGHT, TOP, ROW] = [110, 520, 60, 78, 16];
const COLORS = ["#1f6fb2", "#c2402a"];
const TICKS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];

const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const figure = (ratio) => String(Number(ratio.toPrecision(2)));
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

const text = (x, y, anchor, words, color = "#222") =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${color}">${escaped(words)}</text>`;

/** Each of the `series` has a `label`, and `ratios` in the order of `names`. The rows are sorted by the first. */
export function ratioChart(title, names, series) {
  const all = [1, ...series.flatMap(({ ratios }) => ratios)];
  const [least, most] = [Math.min(...all) / 2, Math.max(...all) * 1.1];
  const xOf = (ratio) => Math.round(LEFT + (PLOT * Math.log(ratio / least)) / Math.log(most / least));
  const [width, bottom] = [LEFT + PLOT + RIGHT, TOP + names.length * ROW];

  const legend = series.map(({ label, ratios }, index) =>
    text(LEFT, 38 + index * ROW, "start", `● ${label}: geometric mean ${figure(geometricMean(ratios))}`, COLORS[index]),
  );
  const grid = TICKS.filter((tick) => tick >= least && tick <= most).flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 10}V${bottom}" stroke="${tick === 1 ? "#222" : "#ddd"}"/>`,
    text(xOf(tick), bottom + 14, "middle", String(tick)),
  ]);
  const order = [...names.keys()].sort((a, b) => series[0].ratios[a] - series[0].ratios[b]);
  const rows = order.flatMap((at, row) => {
    const y = TOP + row * ROW;
    const dots = series.flatMap(({ ratios }, index) => {
      const x = xOf(ratios[at]);
      const isRightmost = series.every((other) => other.ratios[at] <= ratios[at]);
      const label = text(x + (isRightmost ? 8 : -8), y + 4, isRightmost ? "start" : "end", figure(ratios[at]), COLORS[index]);
      return [`<circle cx="${x}" cy="${y}" r="4" fill="${COLORS[index]}"/>`, label];
    });
    return [text(LEFT - 10, y + 4, "end", names[at]), ...dots];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + 24}" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(LEFT, 18, "start", `${title}. Left of 1, zoisite is faster.`),
    ...legend,
    ...grid,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
