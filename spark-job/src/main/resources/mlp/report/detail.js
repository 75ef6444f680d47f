// One result at close range: its answer, its levels and its gradient.

const Z_95 = 1.96;
const detailView = el("div");

function answerOf(index) {
  const detail = run.details[index];
  const status = run.results[index].status;
  return el(
    "div",
    { className: "answer" },
    el("div", { className: "headline" }, typeset(detail.headline)),
    el("p", { className: "note" }, badge(status === "ok", status), detail.meaning),
    factList(Object.entries(detail.facts)),
  );
}

function levelFigure({ levels }) {
  const curve = (name, of) => ({
    name,
    points: levels.map((level, x) => ({ x, y: of(level), tip: () => `level ${level.level}: ${name} ${rounded(of(level))}` })),
  });
  const curves = [
    curve("|mean|", (level) => Math.abs(level.mean ?? NaN)),
    curve("standard error", (level) => Math.sqrt((level.variance ?? NaN) / level.samples)),
  ];
  const values = curves.flatMap(({ points }) => points.map((point) => point.y));
  if (!values.some((value) => value > 0)) {
    return null;
  }
  const x = categoryAxis("level", levels.map((level) => level.level));
  return lineFigure("Contribution of each level", x, logAxis("size", values), curves, 320);
}

function gradientFigure({ gradient, gradientBound, gradientSe, dimension, coordinates }, unknown) {
  if (!gradient?.some(known)) {
    return null;
  }
  const points = gradient.map((y, i) => {
    const error = gradientBound?.[i] ?? Z_95 * (gradientSe?.[i] ?? NaN);
    const tip = () => `${coordinates[i] ?? `x[${i + 1}]`}: ${rounded(y, 5)}` + (known(error) ? ` +/- ${rounded(error, 2)}` : "");
    return { x: i, y, error, tip };
  });
  const x =
    gradient.length <= 12
      ? categoryAxis("coordinate i", gradient.map((y, i) => coordinates[i] ?? String(i + 1)))
      : { ...linearAxis("coordinate i", { min: 0, max: gradient.length + 1 }), place: (i) => i + 1 };
  if (x.option.type === "value") {
    x.option.axisLabel.showMaxLabel = false;
  }
  const errors = gradientBound ? ", with 95% error bounds" : gradientSe?.some(known) ? " ± 1.96 standard errors" : "";
  const curve = { name: "gradient", points, joined: false };
  return el(
    "div",
    {},
    lineFigure("Gradient" + errors, x, linearAxis(`∂${unknown}/∂xᵢ`), [curve], 320),
    dimension > gradient.length && note(`The first ${grouped(gradient.length)} components; gradients.csv holds all ${grouped(dimension)}.`),
  );
}

function guideFigures({ guide }, unknown) {
  return (guide?.features ?? []).flatMap((feature, index) => {
    const curves = guide.curves
      .filter((curve) => curve.feature === index + 1)
      .map(({ t, positions, values }) => ({
        name: `t = ${rounded(t)}`,
        points: positions.map((x, i) => ({ x, y: values[i], tip: () => `t = ${rounded(t)}, ${rounded(x)}: ${rounded(values[i], 5)}` })),
      }));
    if (curves.length === 0) return [];
    return lineFigure("The guide's guess along a feature", linearAxis(feature), linearAxis(`guess of ${unknown}`), curves, 320);
  });
}

/** Where the rule exercises, by date along each feature. Where it depends on more than that feature, it does so in part. */
function regionFigures({ exercise }) {
  const kinds = [
    ["exercise", COLOURS[1], (share) => share >= 0.9],
    ["depends on more", COLOURS[4], (share) => share > 0.1 && share < 0.9],
    ["go on", COLOURS[5], (share) => share <= 0.1],
  ];
  return (exercise?.features ?? []).flatMap((feature, index) => {
    const cells = exercise.region
      .filter((curve) => curve.feature === index + 1)
      .flatMap(({ t, positions, values }) =>
        positions.map((y, i) => ({
          x: t,
          y,
          share: values[i],
          tip: () => `t = ${rounded(t)}, ${rounded(y, 4)}: ${Math.round(100 * values[i])}% of the points exercise`,
        })),
      );
    const curves = kinds
      .map(([name, colour, holds]) => ({ name, colour, joined: false, size: 6, points: cells.filter(({ share }) => holds(share)) }))
      .filter(({ points }) => points.length > 0);
    return curves.length === 0 ? [] : lineFigure("The exercise region along a feature", linearAxis("t"), linearAxis(feature), curves, 380);
  });
}

function showDetail(index) {
  const detail = run.details[index];
  if (!detail) {
    const kept = grouped(run.details.length);
    refill(
      detailView,
      factList(run.titles.map((title, i) => [title, run.results[index].cells[i]])),
      note(`This page keeps levels and gradients for the first ${kept} results. results.json holds them all.`),
    );
    return;
  }
  const heading = run.single
    ? controls(chooser("unknown", run.results.map((result) => result.unknown), index, showDetail))
    : [el("h3", {}, detail.name), answerOf(index), note(detail.message)];
  refill(
    detailView,
    heading,
    pair(levelFigure(detail), gradientFigure(detail, run.results[index].unknown)),
    guideFigures(detail, run.results[index].unknown),
    regionFigures(detail),
    detail.levels.length > 0 && [el("h3", {}, `Levels, with m = ${detail.samples}`), table(detail.levelTable)],
    !run.single && detail.sensitivities.length > 0 && [el("h3", {}, "Sensitivities"), sensitivitiesOf(index)],
  );
}

function chooseResult(index) {
  showDetail(index);
  detailView.parentElement.scrollIntoView({ behavior: "smooth" });
}
