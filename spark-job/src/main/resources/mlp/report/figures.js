// Figures: axes, lines with their errors, and saving as SVG or PNG.

// Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#333333"];
const INK = "#39424e";
const MOST_MARKERS = 120;

const known = Number.isFinite;
const shortened = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);
const extent = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

function rounded(number, digits = 3) {
  const value = Number(number.toPrecision(digits));
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? value.toExponential().replace("+", "") : String(value);
}

function powerOfTen(exponent) {
  if (Math.abs(exponent) < 2) {
    return String(10 ** exponent);
  }
  return "10" + [...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
}

/** An axis is its ECharts option, and `place`, which gives the coordinate of a value on it. */
function axis(name, place, { axisLabel, ...option }) {
  return {
    place,
    option: {
      name: shortened(name, 60),
      nameLocation: "middle",
      nameTextStyle: { color: INK, fontSize: 13 },
      axisLine: { show: true, onZero: false, lineStyle: { color: "#8a94a1" } },
      axisTick: { show: true, alignWithLabel: true },
      axisLabel: { color: INK, hideOverlap: true, ...axisLabel },
      splitLine: { show: option.type === "value", lineStyle: { color: "#edf0f4" } },
      ...option,
    },
  };
}

function linearAxis(name, option = {}) {
  return axis(name, (value) => value, {
    type: "value",
    scale: true,
    axisLabel: { formatter: (value) => rounded(value, 8) },
    ...option,
  });
}

/** Plots logarithms on a linear scale: that gives whole decades at any size. */
function logAxis(name, values) {
  const [low, high] = extent(values.filter((value) => value > 0).map(Math.log10));
  const min = known(low) ? Math.floor(low) : 0;
  const max = Math.max(Math.ceil(high), min + 1);
  const interval = Math.ceil((max - min) / 10);
  return axis(name, (value) => (value > 0 ? Math.log10(value) : NaN), {
    type: "value",
    min,
    max: min + interval * Math.ceil((max - min) / interval),
    interval,
    axisLabel: { formatter: powerOfTen, fontSize: 13 },
  });
}

/** Its values are indices into the labels. */
function categoryAxis(name, labels) {
  return axis(name, (index) => index, {
    type: "category",
    data: labels.map((label, index) => String(index)),
    axisLabel: { formatter: (index) => shortened(labels[index], 16) },
  });
}

/** One polygon for each unbroken run of points, since one for each point is slow and shows seams. */
function band(spans) {
  const runs = [[]];
  spans.forEach((span) => (span.every(known) ? runs.at(-1).push(span) : runs.push([])));
  const shapes = runs.filter((points) => points.length > 1);
  return {
    data: shapes.map((points) => [points[0][0], points.at(-1)[0], ...extent(points.flatMap((p) => p.slice(1)))]),
    encode: { x: [0, 1], y: [2, 3] },
    renderItem: ({ dataIndex }, api) => {
      const edge = (side) => shapes[dataIndex].map((point) => api.coord([point[0], point[side]]));
      const points = [...edge(1), ...edge(2).reverse()];
      return { type: "polygon", shape: { points }, style: { fill: api.visual("color"), opacity: 0.2 } };
    },
  };
}

function whiskers(spans) {
  return {
    data: spans.filter((span) => span.every(known)),
    encode: { x: 0, y: [1, 2] },
    renderItem: (item, api) => {
      const [[x1, y1], [x2, y2]] = [1, 2].map((side) => api.coord([api.value(0), api.value(side)]));
      const style = { stroke: api.visual("color"), lineWidth: 1.5, opacity: 0.5 };
      return { type: "line", shape: { x1, y1, x2, y2 }, style };
    },
  };
}

/**
 * The series of one curve: { name, points, colour, joined, dashes, size }. A point is
 * { x, y, error, doubtful, tip, choose }; one whose y is not known leaves a gap.
 */
function seriesOf({ name, points, colour, joined = true, dashes, size }, x, y) {
  const place = (value) => (known(value) ? y.place(value) : NaN);
  const few = points.length <= MOST_MARKERS;
  const line = {
    type: joined ? "line" : "scatter",
    name,
    color: colour,
    clip: Boolean(dashes),
    silent: Boolean(dashes),
    symbol: dashes ? "none" : "circle",
    showSymbol: few,
    showAllSymbol: true,
    symbolSize: size ?? (points.length <= 30 ? 7 : few ? 5 : 3),
    lineStyle: { width: dashes || !few ? 1.3 : 2, type: dashes ?? "solid" },
    data: points.map((point) => {
      const value = [x.place(point.x), place(point.y)];
      return point.doubtful && known(point.y) ? { value, symbol: "emptyDiamond", symbolSize: 10 } : value;
    }),
    z: dashes ? 2 : 3,
  };
  if (!points.some((point) => known(point.error))) {
    return [{ series: line, points }];
  }
  const spans = points.map((point) =>
    known(point.y) && known(point.error)
      ? [x.place(point.x), place(point.y - point.error), place(point.y + point.error)]
      : [NaN],
  );
  const shape = joined || !few ? band(spans) : whiskers(spans);
  const errors = { type: "custom", name, color: colour, silent: true, clip: true, tooltip: { show: false }, ...shape };
  return [{ series: line, points }, { series: errors, points: [] }];
}

const tooltip = (lines) => el("div", { className: "tip" }, typeset(lines.filter(Boolean).join("\n")));

function frame(x, y, grid) {
  return {
    animation: false,
    backgroundColor: "#fff",
    textStyle: { fontFamily: "Helvetica, Arial, sans-serif" },
    grid: { left: 76, right: 20, top: 16, bottom: 50, ...grid },
    xAxis: { ...x.option, nameGap: 30 },
    yAxis: { ...y.option, nameGap: (grid.left ?? 76) - 16 },
  };
}

/** The bar beside a heat map, with the texts at its top and its foot. */
function colourScale(min, max, text, colours, itemHeight) {
  return { min, max, text, inRange: { color: colours }, hoverLink: false, right: 8, top: 8, itemWidth: 14, itemHeight };
}

function lineFigure(title, x, y, curves, height = 350) {
  const parts = curves.flatMap((curve, i) => seriesOf({ colour: COLOURS[i % COLOURS.length], ...curve }, x, y));
  const pointAt = ({ seriesIndex, dataIndex }) => parts[seriesIndex].points[dataIndex];
  const names = curves.length > 1 ? curves.map((curve) => curve.name) : [];
  const legend = names.map((name, i) => (curves[i].dashes ? { name, itemStyle: { opacity: 0 } } : name));
  const legendRows = Math.ceil(names.reduce((sum, name) => sum + 40 + 6.5 * Math.min(name.length, 44), 0) / 470);
  const markersHidden = curves.some((curve) => curve.points.length > MOST_MARKERS);
  const option = {
    ...frame(x, y, { top: 16 + 22 * legendRows }),
    legend: { data: legend, top: 4, itemGap: 10, itemHeight: 9, formatter: (name) => shortened(name, 44) },
    tooltip: {
      trigger: markersHidden ? "axis" : "item",
      confine: true,
      formatter: (hits) => tooltip([hits].flat().slice(0, COLOURS.length).map((hit) => pointAt(hit)?.tip?.())),
    },
    series: parts.map((part) => part.series),
  };
  return figure(title, option, height, (hit) => pointAt(hit)?.choose?.());
}

function download(name, url) {
  el("a", { download: name, href: url }).click();
}

function svgOf(option, width, height) {
  const holder = el("div");
  const chart = echarts.init(holder, null, { renderer: "svg", width, height });
  chart.setOption(option);
  chart.getZr().refreshImmediately();
  // The browser's serialiser escapes labels; that of ECharts does not.
  const text = new XMLSerializer().serializeToString(holder.querySelector("svg"));
  chart.dispose();
  return "data:image/svg+xml;charset=utf-8," + encodeURIComponent(text);
}

const sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => target.draw()));

/** A figure draws itself once it has a width, and again when that changes. */
function figure(title, option, height, onClick) {
  const plot = el("div", { className: "plot", role: "img", ariaLabel: title });
  plot.style.height = height + "px";
  let chart;
  plot.draw = () => {
    if (chart) {
      chart.resize();
    } else {
      chart = echarts.init(plot);
      chart.setOption(option);
      chart.on("click", onClick);
    }
  };
  sizes.observe(plot);
  const file = title.toLowerCase().replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
  const saveSvg = () => download(file + ".svg", svgOf(option, chart.getWidth(), height));
  const savePng = () => download(file + ".png", chart.getDataURL({ pixelRatio: 4, backgroundColor: "#fff" }));
  const caption = el(
    "figcaption",
    {},
    el("span", {}, title),
    el("button", { onclick: saveSvg, title: "Save as SVG" }, "SVG"),
    el("button", { onclick: savePng, title: "Save as PNG" }, "PNG"),
  );
  return el("figure", {}, caption, plot);
}

/** Replaces the content of an element, freeing its figures and keeping the focus on its controls. */
function refill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.name;
  for (const plot of element.querySelectorAll(".plot")) {
    sizes.unobserve(plot);
    echarts.getInstanceByDom(plot)?.dispose();
  }
  element.replaceChildren(el("div", {}, ...children));
  [...element.querySelectorAll("select")].find((select) => select.name === focused)?.focus();
}
