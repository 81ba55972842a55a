// The stored results: the main classes, and the records.
import { byId, entries, make, say, sentence } from "./dom.js";
import { Engine } from "./engine.js";
import { bar, spectrum, total } from "./spectrum.js";
import { orderOf, plain, show, sizeOf, state, watch } from "./state.js";

const engine = new Engine();
const shelves = byId("shelves", HTMLFieldSetElement);

/** @param {Found} found */
function open({ cells }) {
  show(plain(cells));
  byId("verdict").scrollIntoView({ block: "nearest" });
}

/** @param {Class} main */
function drawClass({ label, rows }) {
  const sizes = `sizes ${rows[0].size}–${rows.at(-1)?.size}`;
  const outline = make("span", { className: "outline" }, ...rows.map((row) => bar(row, rows)));
  const parts = [
    make("b", {}, label),
    make("span", {}, sizes),
    outline,
    make("span", {}, total(rows)),
  ];
  const details = make("details", { name: "class" }, make("summary", {}, ...parts));
  details.addEventListener("toggle", () => details.append(spectrum(rows, open)), { once: true });
  return details;
}

/** @type {(heading: string, records: Found[]) => HTMLElement[]} */
function drawRecords(heading, records) {
  const button = (/** @type {Found} */ record) => {
    const size = entries(sizeOf(record.cells)) + (record.isProved ? ", proved" : "");
    const parts = [make("b", {}, `Order ${orderOf(record.cells)}`), " ", make("span", {}, size)];
    return make("button", { onclick: () => open(record) }, ...parts);
  };
  return [make("h2", {}, heading), make("div", { className: "records" }, ...records.map(button))];
}

/** @param {string} shelf */
async function contents(shelf) {
  if (shelf === "records") {
    const { largest, smallest } = await engine.ask("records", {});
    say(
      "about",
      "These are the best sets that we know of. Unless it says proved, a better one may exist.",
    );
    return [
      ...drawRecords("The largest in any square", largest),
      ...drawRecords("The smallest in the tables of Z₃² and Z₂⁴", smallest),
    ];
  }
  const classes = await engine.ask("classes", Number(shelf));
  const count = classes.length === 1 ? "one main class" : `${classes.length} main classes`;
  const sets = total(classes.flatMap(({ rows }) => rows));
  say(
    "about",
    `Order ${shelf} has ${count}. With one square from each, there are ${sets} critical sets.`,
  );
  return classes.map(drawClass);
}

function browse() {
  const shelf = /** @type {HTMLInputElement} */ (shelves.querySelector(":checked")).value;
  say("about", "Loading…");
  byId("shelf").replaceChildren();
  contents(shelf).then(
    (elements) => byId("shelf").replaceChildren(...elements),
    (error) => say("about", sentence(error)),
  );
}

shelves.onchange = browse;
watch(() => state.tab === "results" && !byId("about").textContent && browse());
