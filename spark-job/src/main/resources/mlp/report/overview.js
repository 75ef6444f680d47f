// The order of the page, and its sections without figures.

function answerOf(index) {
  const detail = run.details[index];
  const status = run.results[index].status;
  return el(
    "div",
    {},
    el("div", { className: "headline" }, typeset(detail.headline)),
    el("p", { className: "note" }, badge(status === "ok", status), detail.meaning !== status && detail.meaning),
    factList(Object.entries(detail.facts)),
  );
}

function showAnswer() {
  const verdict = run.notOk === 0 ? "all ok" : `${grouped(run.notOk)} not ok`;
  const answers = run.single
    ? run.details.map((detail, index) => answerOf(index))
    : [
        el("div", { className: "headline" }, `${grouped(run.count)} results`),
        el("p", { className: "note" }, badge(run.notOk === 0, verdict), run.keys.length > 0 && `over ${run.keys.join(", ")}`),
      ];
  section(
    "Summary",
    pair(
      el("div", {}, answers, factList(Object.entries(run.cost))),
      el("div", {}, el("pre", {}, run.description), run.keys.length > 0 && note("The equation of the first case.")),
    ),
  );
}

function showWarnings() {
  if (run.notices.length > 0) {
    section("Warnings", el("ul", {}, run.notices.map((line) => el("li", {}, line))));
  }
}

function showSettings() {
  const blocks = [...groupBy(run.settings, ([name]) => name)].map(([name, keys]) =>
    el("div", {}, name && el("h3", {}, `[${name}]`), factList(keys.map((key) => key.slice(1)))),
  );
  section("Settings", el("div", {}, blocks));
}

showAnswer();
showWarnings();
if (!run.single) {
  section("Results", table({ titles: run.titles, rows: run.results.map((result) => result.cells) }));
}
showSettings();
document.querySelector("footer").textContent =
  `mlp ${run.version}, random stream ${run.streamVersion}. Figures by Apache ECharts (Apache License 2.0).`;
