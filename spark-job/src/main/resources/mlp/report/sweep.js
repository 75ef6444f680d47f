// A sweep: curves along one key, and a heat map over two. Points and unknowns count as keys.

const VIRIDIS = ["#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"];
const MOST_SWEEP_CURVES = 6;
const MOST_TICKS = 10;

const isNumber = (text) => text.trim() !== "" && known(Number(text));
const shortKey = (key) => key.replace(/^parameters\./, "");
const shownValue = (text) => (isNumber(text) && /[.e]/i.test(text) ? rounded(Number(text), 6) : text);
const isDoubtful = (result) => result.status !== "ok" && known(result.value);

function quantities() {
  // The standard error of an unfinished result says nothing about its error.
  const errorOf = (r, bound, se) => bound ?? (r.status === "ok" ? Z_95 * (se ?? NaN) : NaN);
  return [
    { name: "value", of: (r) => r.value, error: (r) => errorOf(r, r.bound, r.se), reference: (r) => r.reference },
    { name: "derivative in x[1]", of: (r) => r.du, error: (r) => errorOf(r, r.duBound, r.duSe) },
    ...run.sensitivities.map((by, i) => ({
      name: `sensitivity to ${by}`,
      of: (r) => r.sensitivities[i][0],
      error: (r) => r.sensitivities[i][1],
    })),
    { name: "value − reference", of: (r) => (r.value ?? NaN) - (r.reference ?? NaN), error: (r) => errorOf(r, r.bound, r.se) },
    { name: "error bound", of: (r) => r.bound },
    { name: "standard error", of: (r) => r.se },
    { name: "draws", of: (r) => r.draws },
    { name: "seconds", of: (r) => r.seconds },
  ].filter((quantity) => run.results.some((result) => known(quantity.of(result))));
}

/** A way in which results differ: its distinct values in plotting order, and each result's rank. */
function factor(name, valueOf, labelOf = valueOf) {
  const groups = [...groupBy(run.results, valueOf)].map(([value, [first]]) => ({ value, label: labelOf(first) }));
  const numeric = groups.every(({ label }) => isNumber(label));
  if (numeric) {
    groups.sort((a, b) => a.label - b.label);
  }
  const ranks = new Map(groups.map(({ value }, rank) => [value, rank]));
  return {
    name,
    numbers: numeric ? groups.map(({ label }) => Number(label)) : null,
    labels: groups.map(({ label }) => shownValue(label)),
    rank: (result) => ranks.get(valueOf(result)),
  };
}

/** Whether the factors given fix another one, as the columns of a table of cases may. */
function determine(given, other, results) {
  const cells = groupBy(results, (result) => given.map((each) => each.rank(result)).join());
  return [...cells.values()].every((cell) => cell.every((result) => other.rank(result) === other.rank(cell[0])));
}

/** A label may name a point, a case, or both. */
function allFactors() {
  const label = factor("label", (result) => result.label ?? "");
  const numbered = factor("point", (result) => String(result.point));
  const namesPoints = determine([numbered], label, run.results);
  return [
    ...(namesPoints || numbered.labels.length > 1 ? [] : [label]),
    ...run.keys.map((key, i) => factor(shortKey(key), (result) => result.keys[i])),
    namesPoints ? factor("point", (result) => result.point, (result) => result.label ?? String(result.point)) : numbered,
    factor("unknown", (result) => result.unknown),
  ].filter((each) => each.labels.length > 1);
}

function axisAlong({ name, numbers, labels }) {
  if (!numbers) {
    return categoryAxis(name, labels);
  }
  const [low, middle, high] = [numbers[0], numbers[(numbers.length - 1) >> 1], numbers.at(-1)];
  const geometric = low > 0 && high >= 50 * low && middle < (low + high) / 5;
  const { option, place } = geometric
    ? logAxis(name, numbers)
    : linearAxis(name, { min: low, max: high, splitNumber: 4, minInterval: numbers.every(Number.isInteger) ? 1 : 0 });
  return { option, place: (rank) => place(numbers[rank]) };
}

function tipOf(result, quantity) {
  const value = quantity.of(result);
  const cells = run.titles.map((title, i) => `${title}: ${result.cells[i]}`);
  const isListed = run.titles.includes(quantity.name) || !known(value);
  return [...cells, ...(isListed ? [] : [`${quantity.name}: ${rounded(value, 5)}`])].join("\n");
}

function curveFigure(results, quantity, along, across, joined) {
  const slices = [...groupBy(results, (result) => across?.rank(result))].sort(([a], [b]) => a - b);
  const count = Math.min(slices.length, MOST_SWEEP_CURVES);
  const spread = Array.from({ length: count }, (_, i) => slices[Math.round((i * (slices.length - 1)) / (count - 1 || 1))]);
  const pointsOf = (slice, of, error) =>
    slice
      .map((result) => ({
        x: along.rank(result),
        y: of(result),
        error: error?.(result),
        doubtful: of !== quantity.reference && isDoubtful(result),
        tip: () => tipOf(result, quantity),
        choose: () => chooseResult(result.index),
      }))
      .sort((a, b) => a.x - b.x);
  const curves = spread.map(([rank, slice]) => ({
    name: across ? `${across.name} = ${across.labels[rank]}` : quantity.name,
    points: pointsOf(slice, quantity.of, quantity.error),
    joined,
  }));
  if (!across && joined && results.some((result) => known(quantity.reference?.(result)))) {
    curves.push({ name: "reference", points: pointsOf(results, quantity.reference), colour: INK, dashes: "dashed" });
  }
  const values = results.map(quantity.of).filter(known);
  const [low, high] = extent(values);
  const y = !quantity.error && low > 0 && high > 100 * low ? logAxis(quantity.name, values) : linearAxis(quantity.name);
  return lineFigure(`${quantity.name} against ${along.name}`, axisAlong(along), y, curves, 380);
}

function heatMap(results, quantity, along, across) {
  const cells = results.filter((result) => known(quantity.of(result)));
  if (cells.length === 0) {
    return null;
  }
  const [min, max] = extent(cells.map(quantity.of));
  const ticks = ({ name, numbers, labels }) => {
    const result = categoryAxis(name, numbers ? numbers.map((number) => rounded(number, 4)) : labels);
    if (numbers) {
      result.option.axisLabel.interval = Math.ceil(numbers.length / MOST_TICKS) - 1;
    }
    return result;
  };
  const digits = Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min || Infinity)))));
  const ends = [max > min ? rounded(max, digits) : "", rounded(min, digits)];
  const option = {
    ...frame(ticks(along), ticks(across), { right: 86, left: across.numbers ? 76 : 130 }),
    tooltip: { confine: true, formatter: ({ dataIndex }) => tooltip([tipOf(cells[dataIndex], quantity)]) },
    visualMap: colourScale(min, max > min ? max : min + (Math.abs(min) || 1), ends, VIRIDIS, 280),
    series: {
      type: "heatmap",
      progressive: 0,
      data: cells.map((result) => [along.rank(result), across.rank(result), quantity.of(result)]),
    },
  };
  const title = `${quantity.name} over ${along.name} and ${across.name}`;
  return figure(title, option, 380, ({ dataIndex }) => chooseResult(cells[dataIndex].index));
}

function showSweep() {
  run.results.forEach((result, index) => (result.index = index));
  const factors = allFactors();
  const offered = quantities();
  if (factors.length === 0) {
    return;
  }
  const richness = (each) => (each.numbers ? each.labels.length : 0);
  const [first] = factors;
  const isScenarios = first.name === "label" && factors.length > 2 && factors.every((each) => determine([first], each, run.results));
  const choice = {
    quantity: offered[0],
    along: isScenarios ? first : factors.reduce((best, each) => (richness(each) > richness(best) ? each : best)),
    fixed: new Map(),
  };
  const view = el("div");
  section("Sweep", view);

  function draw() {
    const { quantity, along, fixed } = choice;
    const pick = (name, items, chosen, keep) =>
      chooser(name, items.map((item) => item.name), items.indexOf(chosen), (i) => (keep(items[i]), draw()));
    const free = factors.filter((each) => !determine([along], each, run.results));
    const across = free.includes(choice.across) ? choice.across : free[0];
    const plotted = across ? [along, across] : [along];
    const menus = [
      pick("show", offered, quantity, (item) => (choice.quantity = item)),
      pick("against", factors, along, (item) => (choice.along = item)),
      pick("and", free, across, (item) => (choice.across = item)),
    ];
    let results = run.results;
    for (const other of free.filter((each) => !determine(plotted, each, run.results))) {
      const slices = groupBy(results, other.rank);
      const items = [...slices.keys()].sort((a, b) => a - b).map((rank) => ({ rank, name: other.labels[rank] }));
      const chosen = items.find((item) => item.rank === fixed.get(other)) ?? items[0];
      menus.push(pick(`at ${other.name} =`, items, chosen, (item) => fixed.set(other, item.rank)));
      results = slices.get(chosen.rank);
    }
    const moving = factors.filter((each) => !plotted.includes(each) && groupBy(results, each.rank).size > 1);
    const joined = Boolean(along.numbers) && moving.length === 0;
    const errors = run.caveat ? `1.96 standard errors where there is no error bound. ${run.caveat}` : "95% error bounds.";
    refill(
      view,
      controls(menus),
      pair(
        across && across.name !== "unknown" && heatMap(results, quantity, along, across),
        curveFigure(results, quantity, along, across, joined),
      ),
      quantity.error && note(`${joined ? "Bands" : "Bars"} show ${errors}`),
      results.some(isDoubtful) && note("Some of these results missed their tolerance; curves mark them with open diamonds. Where one has no band or bar, its error is unknown."),
      across?.labels.length > MOST_SWEEP_CURVES &&
        note(`Curves are drawn for ${MOST_SWEEP_CURVES} of the ${grouped(across.labels.length)} values of ${across.name}.`),
      run.sensitivities.length < run.sensitivityCount &&
        note(`The menu offers ${run.sensitivities.length} of the ${grouped(run.sensitivityCount)} sensitivities; sensitivities.csv holds them all.`),
      moving.length > 0 && note(`Also changing from one result to the next: ${moving.map((each) => each.name).join(", ")}.`),
    );
  }
  draw();
}
