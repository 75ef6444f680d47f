// The order of the page, and its sections without figures.

function showSummary() {
  const verdict = run.notOk === 0 ? "all ok" : `${grouped(run.notOk)} not ok`;
  const swept = run.keys.length > 0;
  const answers = run.single
    ? run.details.map((detail, index) => answerOf(index))
    : [
        el("div", { className: "headline" }, `${grouped(run.count)} results`),
        el("p", { className: "note" }, badge(run.notOk === 0, verdict), swept && `over ${run.keys.join(", ")}`),
      ];
  section(
    "Summary",
    pair(
      el("div", {}, answers, factList(Object.entries(run.cost))),
      el("div", {}, el("pre", {}, run.description)),
    ),
    run.results.length < run.count &&
      note(`This page shows the first ${grouped(run.results.length)} results; results.csv holds them all.`),
  );
}

function showResults() {
  const rows = run.results.map((result) => result.cells);
  const isBad = (index) => run.results[index].status !== "ok";
  section(
    "Results",
    table({ titles: run.titles, rows }, { onChoice: chooseResult, isBad }),
    note([run.caveat, `Choose a row to see its ${run.sensitivityCount > 0 ? "sensitivities, " : ""}levels and gradient.`].filter(Boolean).join(" ")),
  );
}

function showSettings() {
  const blocks = [...groupBy(run.settings, ([name]) => name)].map(([name, keys]) =>
    el("div", {}, name && el("h3", {}, `[${name}]`), factList(keys.map((key) => key.slice(1)))),
  );
  section("Settings", el("div", {}, blocks));
}

showSummary();
if (run.notices.length > 0) {
  section("Warnings", el("ul", {}, run.notices.map((line) => el("li", {}, line))));
}
if (run.single && run.sensitivityCount > 0) {
  showSensitivities();
}
if (!run.single) {
  // A study is about errors and costs, and any other sweep about its values.
  const studyFirst = Boolean(run.study?.rates || run.study?.growth);
  if (studyFirst) {
    showStudy(run.study);
  }
  showSweep();
  if (run.study && !studyFirst) {
    showStudy(run.study);
  }
  showResults();
}
if (run.details.some((detail) => !run.single || detail.gradient || detail.levels.length > 0)) {
  section(run.single ? "Levels and gradient" : "One result", detailView);
  showDetail(0);
}
showSettings();
document.querySelector("footer").textContent =
  `mlp ${run.version}, random stream ${run.streamVersion}. Figures by Apache ECharts (Apache License 2.0).`;
