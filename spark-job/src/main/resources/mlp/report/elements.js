// The page's building blocks. Strings only ever become text nodes, never markup.

const run = JSON.parse(document.getElementById("data").textContent);
const ROWS_PER_PAGE = 15;

function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

const note = (text) => text && el("p", { className: "note" }, text);
const pair = (...children) => el("div", { className: "pair" }, ...children);
const controls = (...children) => el("div", { className: "controls" }, ...children);
const grouped = (count) => count.toLocaleString("en-US");
const typeset = (text) => text.replaceAll("+/-", "±");
const badge = (good, text) => el("span", { className: good ? "badge good" : "badge bad" }, text);

/** Appends a section, and a link to it. */
function section(title, ...children) {
  const id = title.toLowerCase().replaceAll(" ", "-");
  document.querySelector("nav").append(el("a", { href: "#" + id }, title));
  const element = el("section", { id }, el("h2", {}, title), ...children);
  document.querySelector("main").append(element);
  return element;
}

function factList(facts) {
  return el("dl", {}, facts.flatMap(([name, text]) => [el("dt", {}, name), el("dd", {}, text)]));
}

/** A drop-down list, if there is anything to choose. It reports the index of the choice. */
function chooser(name, choices, chosen, onChoice) {
  if (choices.length < 2) {
    return null;
  }
  const select = el("select", { name }, choices.map((choice) => el("option", {}, choice)));
  select.selectedIndex = chosen;
  select.onchange = () => onChoice(select.selectedIndex);
  return el("label", {}, name, select);
}

/** A table that shows one page at a time, so that its length costs nothing. */
function table({ titles, rows }, { onChoice, isBad } = {}) {
  const body = el("tbody");
  const place = el("span");
  const previous = el("button", { onclick: () => show(first - ROWS_PER_PAGE) }, "Previous");
  const next = el("button", { onclick: () => show(first + ROWS_PER_PAGE) }, "Next");
  const filter = el("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter" });
  const paged = rows.length > 2 * ROWS_PER_PAGE;
  let matching = [...rows.keys()];
  let first = 0;

  function row(index) {
    const line = el("tr", {}, rows[index].map((cell) => el("td", { title: cell }, typeset(cell))));
    line.classList.toggle("bad", Boolean(isBad?.(index)));
    if (onChoice) {
      line.classList.add("choice");
      line.tabIndex = 0;
      line.onclick = () => onChoice(index);
      line.onkeydown = (event) => event.key === "Enter" && onChoice(index);
    }
    return line;
  }

  function show(from) {
    first = from;
    const page = paged ? matching.slice(first, first + ROWS_PER_PAGE) : matching;
    const last = first + page.length;
    body.replaceChildren(...page.map(row));
    place.textContent = `${grouped(Math.min(first + 1, last))}–${grouped(last)} of ${grouped(matching.length)}`;
    previous.disabled = first === 0;
    next.disabled = last >= matching.length;
  }

  filter.oninput = () => {
    matching = [...rows.keys()].filter((i) => rows[i].some((cell) => cell.includes(filter.value)));
    show(0);
  };
  show(0);
  const head = el("thead", {}, el("tr", {}, titles.map((title) => el("th", {}, title))));
  return el(
    "div",
    {},
    el("div", { className: "scroll" }, el("table", {}, head, body)),
    paged && controls(previous, next, place, filter),
  );
}

/** Items by a text key, in order of first appearance. */
function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) {
      groups.set(key, []);
    }
    groups.get(key).push(item);
  }
  return groups;
}
