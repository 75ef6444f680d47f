// A study: error against cost, and cost against the dimension, on logarithmic axes.

const DIMENSION = "equation.dimension";
const COSTS = [
  { name: "draws", label: "random numbers per realisation", of: (row) => row.draws },
  { name: "time", label: "seconds per realisation", of: (row) => row.seconds },
];

/** The study's cases as named curves along some keys. */
function curvesAlong(along, rows, byUnknown) {
  const name = (row) => {
    const fixed = run.keys.flatMap((key, i) => (along.includes(key) ? [] : `${shortKey(key)} = ${shownValue(row.case[i])}`));
    return [...fixed, ...(byUnknown ? [row.unknown] : [])].join(", ");
  };
  return [...groupBy(rows, name)].filter(([, members]) => members.length > 1);
}

function caseTip(row, ...lines) {
  return [...run.keys.map((key, i) => `${key}: ${shownValue(row.case[i])}`), ...lines].join("\n");
}

/** Guides of fixed slopes pass through the middle of the first curve, for the eye to compare. */
function logLogFigure(title, xName, yName, curves, slopes) {
  const drawn = curves
    .map((curve) => ({ ...curve, points: curve.points.filter(({ x, y }) => x > 0 && y > 0).sort((a, b) => a.x - b.x) }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) {
    return null;
  }
  const all = drawn.flatMap(({ points }) => points);
  const x = logAxis(xName, all.map((point) => point.x));
  const y = logAxis(yName, all.map((point) => point.y));
  const first = drawn[0].points;
  const middle = (side) => first.reduce((sum, point) => sum + Math.log10(point[side]), 0) / first.length;
  const guides = slopes.map(([name, slope], i) => ({
    name,
    colour: "#6b7583",
    dashes: ["dashed", "dotted"][i],
    points: [x.option.min, x.option.max].map((end) => ({ x: 10 ** end, y: 10 ** (middle("y") + slope * (end - middle("x"))) })),
  }));
  return lineFigure(title, x, y, [...drawn, ...guides], 380);
}

/** Draws as many curves at a time as there are colours. */
function inBatches(view, curves, menus, figuresOf, batch = 0) {
  const size = COLOURS.length;
  const names = Array.from(
    { length: Math.ceil(curves.length / size) },
    (_, i) => `${i * size + 1}–${Math.min(curves.length, (i + 1) * size)}`,
  );
  const menu = chooser("curves", names, batch, (next) => inBatches(view, curves, menus, figuresOf, next));
  refill(view, controls(menus, menu), pair(figuresOf(curves.slice(batch * size, (batch + 1) * size))));
}

function convergenceView({ along, norms, cases }) {
  const isSystem = groupBy(cases, (row) => row.unknown).size > 1;
  const groups = along.length > 0 ? curvesAlong(along, cases, isSystem) : [];
  const offered = ["value", "gradient"].filter((name) => cases.some((row) => row.errors.some((error) => error[name] > 0)));
  if (groups.length === 0 || offered.length === 0) {
    return null;
  }
  const view = el("div");
  const curves = groups.flatMap(([group, rows]) =>
    norms.map((p, norm) => ({ name: [group, `L${p} error`].filter(Boolean).join(", "), rows, norm })),
  );

  function draw(chosen) {
    const quantity = offered[chosen];
    const against = (cost, some) =>
      some.map(({ name, rows, norm }) => ({
        name,
        points: rows.map((row) => {
          const [x, y] = [cost.of(row), row.errors[norm][quantity]];
          return { x, y, tip: () => caseTip(row, `L${norms[norm]} error: ${rounded(y)}`, `${cost.label}: ${rounded(x)}`) };
        }),
      }));
    const slopes = [["slope −1/2", -1 / 2], ["slope −1/4", -1 / 4]];
    inBatches(view, curves, chooser("error of the", offered, chosen, draw), (some) =>
      COSTS.map((cost) =>
        logLogFigure(`Error against ${cost.name}`, cost.label, `error of the ${quantity}`, against(cost, some), slopes),
      ),
    );
  }
  draw(0);
  return view;
}

function growthView({ cases }) {
  const position = run.keys.indexOf(DIMENSION);
  const finished = cases.filter((row) => row.status === "ok" && row.unknown === cases[0].unknown);
  const against = (cost, groups) =>
    groups.map(([name, rows]) => ({
      name: name || cost.name,
      points: rows.map((row) => ({
        x: Number(row.case[position]),
        y: cost.of(row),
        tip: () => caseTip(row, `${cost.label}: ${rounded(cost.of(row))}`),
      })),
    }));
  const view = el("div");
  inBatches(view, curvesAlong([DIMENSION], finished, false), null, (groups) =>
    COSTS.map((cost) =>
      logLogFigure(`Cost in ${cost.name} against d`, "dimension d", cost.label, against(cost, groups), [["slope 1", 1]]),
    ),
  );
  return view;
}

function showStudy(study) {
  const slopes = (fits) => fits && [el("h3", {}, "Fitted log-log slopes"), table(fits)];
  if (study.growth) {
    section("Dimension", growthView(study), slopes(study.growth));
  }
  if (study.table) {
    section(
      study.rates ? "Convergence" : "Errors",
      convergenceView(study),
      slopes(study.rates),
      study.rates && el("h3", {}, "Errors against the reference"),
      table(study.table),
      note("Errors are over the repeats, and the largest over the points. Seconds and draws are those of one realisation at one point."),
    );
  }
}
