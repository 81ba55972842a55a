// The numbers of critical sets by size.
import { figure, make } from "./dom.js";

/** @param {Row[]} rows */
export const total = (rows) => figure(rows.reduce((sum, row) => sum + row.count, 0));

/** The counts differ a billionfold, so a bar's length is a logarithm. @type {(row: Row, rows: Row[]) => HTMLElement} */
export function bar(row, rows) {
  const most = Math.max(...rows.map(({ count }) => count));
  const element = make("span", { className: "bar" });
  element.style.setProperty("--share", `${Math.log(row.count + 1) / Math.log(most + 1)}`);
  return element;
}

/** A chart, each of whose rows opens a set of its size.
 * @type {<R extends Row>(rows: R[], open: (row: R) => void) => HTMLElement} */
export function spectrum(rows, open) {
  const line = (/** @type {typeof rows[0]} */ row) => {
    const ariaLabel = `Size ${row.size}: ${figure(row.count)} sets. Open one`;
    const parts = [
      make("b", {}, `${row.size}`),
      bar(row, rows),
      make("span", {}, figure(row.count)),
    ];
    return make("button", { ariaLabel, onclick: () => open(row) }, ...parts);
  };
  const heads = ["Size", "Logarithmic scale", "Sets"].map((text) => make("span", {}, text));
  const hint = make("p", { className: "hint" }, "Choose a size to open a set of that size.");
  return make(
    "div",
    {},
    make("div", { className: "spectrum" }, make("div", {}, ...heads), ...rows.map(line)),
    hint,
  );
}
