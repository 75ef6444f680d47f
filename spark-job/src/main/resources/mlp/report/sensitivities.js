// The sensitivities of one result: a table of them all, and figures of vectors, matrices and the Hessian.

const DIVERGING = ["#0072b2", "#f2f2f2", "#d55e00"];
const MOST_SENSITIVITY_FIGURES = 8;
const MOST_NAMED_TICKS = 12;

/** Adds to each its parameter, which is x for the Hessian, its indices from 1, and its tooltip. */
function entriesOf({ sensitivities, sensitivityTable }) {
  return sensitivities.map((entry, row) => {
    const [group, rest = ""] = entry.by.split(/\[(.*)/);
    const [value, bound] = sensitivityTable.rows[row].slice(-2);
    const error = known(entry.error_bound) ? ` ${bound}` : ", error unknown";
    const tip = () => `${entry.by}${entry.label ? ` (${entry.label})` : ""}: ${value}${error}`;
    return { ...entry, group, indices: (rest.match(/\d+/g) ?? []).map(Number), tip };
  });
}

function barsFigure(title, quantity, entries, nameOf) {
  if (entries.length < 2 || !entries.some((entry) => known(entry.value))) {
    return null;
  }
  const named = entries.length <= MOST_NAMED_TICKS || (entries.length <= MOST_MARKERS && entries.some((entry) => entry.label));
  const x = named ? categoryAxis("entry", entries.map(nameOf)) : linearAxis("entry", { minInterval: 1 });
  const points = entries.map(({ value, error_bound, indices, tip }, i) => ({
    x: named ? i : indices[0],
    y: value,
    error: error_bound,
    doubtful: !known(error_bound),
    tip,
  }));
  // A band would join the entries in the order of the job, which need not be theirs.
  points.sort((a, b) => a.x - b.x);
  return lineFigure(`${title}, with 95% error bounds`, x, linearAxis(quantity), [{ name: title, points, joined: false }], 320);
}

/** Rows run downwards, as on paper, and zero is always the pale colour. */
function matrixFigure(title, entries, names, mirrored) {
  const found = entries.filter((entry) => known(entry.value));
  if (found.length === 0) {
    return null;
  }
  const images = mirrored ? found.filter(({ indices: [i, j] }) => i !== j) : [];
  const cells = [...found, ...images.map((entry) => ({ ...entry, indices: [...entry.indices].reverse() }))];
  const [rows, columns] = [0, 1].map((side) => [...new Set(entries.map(({ indices }) => indices[side]))].sort((a, b) => a - b));
  const ticks = (name, indices) => categoryAxis(name, indices.map((i) => names[i - 1] ?? String(i)));
  const y = ticks("row", rows);
  y.option.inverse = true;
  const size = extent(found.map(({ value }) => Math.abs(value)))[1] || 1;
  const option = {
    ...frame(ticks("column", columns), y, { right: 86, left: names.length > 0 ? 130 : 76 }),
    tooltip: { confine: true, formatter: ({ dataIndex }) => tooltip([cells[dataIndex].tip()]) },
    visualMap: colourScale(-size, size, [rounded(size), rounded(-size)], DIVERGING, 220),
    series: {
      type: "heatmap",
      progressive: 0,
      data: cells.map(({ indices: [i, j], value }) => [columns.indexOf(j), rows.indexOf(i), value]),
    },
  };
  return figure(title, option, 320, () => {});
}

function groupFigures(group, entries, coordinates, unknown) {
  if (group === "x") {
    const diagonal = entries.filter(({ indices: [i, j] }) => i === j);
    const nameOf = ({ indices: [i] }) => coordinates[i - 1] ?? String(i);
    return [
      barsFigure("Diagonal of the Hessian", `∂²${unknown}/∂xᵢ²`, diagonal, nameOf),
      diagonal.length < entries.length && matrixFigure("Hessian", entries, coordinates, true),
    ];
  }
  const title = `Sensitivity to ${group}`;
  return entries.length > MOST_NAMED_TICKS && entries[0].indices.length === 2
    ? [matrixFigure(title, entries, [], false)]
    : [barsFigure(title, `∂${unknown}/∂${group}`, entries, (entry) => entry.label ?? entry.indices.join())];
}

function sensitivitiesOf(index) {
  const detail = run.details[index];
  const lists = [...groupBy(entriesOf(detail), (entry) => entry.group)].filter(([, entries]) => entries.length > 1);
  const figures = lists
    .slice(0, MOST_SENSITIVITY_FIGURES)
    .flatMap(([group, entries]) => groupFigures(group, entries, detail.coordinates, run.results[index].unknown));
  const isBad = (row) => !known(detail.sensitivities[row].error_bound);
  return el(
    "div",
    { className: "sensitivities" },
    table(detail.sensitivityTable, { isBad }),
    detail.sensitivities.some((entry) => !known(entry.value)) && note("n/a marks a derivative that cannot be had; a warning says why."),
    pair(figures),
    figures.some(Boolean) &&
      detail.sensitivities.some((entry) => known(entry.value) && !known(entry.error_bound)) &&
      note("An open diamond has no bar, since its error is unknown."),
    lists.length > MOST_SENSITIVITY_FIGURES && note(`Figures are drawn for the first ${MOST_SENSITIVITY_FIGURES} of ${lists.length} vectors and matrices.`),
  );
}

/** Of a single case. A sweep shows them with the result that is chosen. */
function showSensitivities() {
  const view = el("div");
  const unknowns = run.details.map((detail, index) => run.results[index].unknown);
  const draw = (index) => refill(view, controls(chooser("of", unknowns, index, draw)), sensitivitiesOf(index));
  section("Sensitivities", view);
  draw(0);
}
