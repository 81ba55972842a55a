// The grid, its verdict, and the ways to change it.
import { byId, entries, make, say, sentence } from "./dom.js";
import { draw, nameAt } from "./square.js";
import {
  chosenTrade,
  fill,
  known,
  orderOf,
  plain,
  show,
  sizeOf,
  state,
  undo,
  update,
  watch,
} from "./state.js";
import { stepLooks } from "./why.js";

/** The menu's largest order. A larger grid, such as a record, still opens. */
const LARGEST_ORDER = 16;
/** Keys within this many milliseconds spell one name, such as 12. */
const SPELLING = 1000;

const LEGEND = {
  given: "given",
  forced: "follows",
  spare: "can be spared",
  clash: "clashes",
  trade: "trade, with its mate",
  assumed: "supposed",
  ground: "reason",
};

const table = byId("grid", HTMLTableElement);
const [orders, boxes] = [byId("order", HTMLSelectElement), byId("boxes", HTMLSelectElement)];
const [diagonals, reveal] = [byId("diagonals", HTMLInputElement), byId("reveal", HTMLInputElement)];

/** @returns {(place: number) => Look} */
function looks() {
  const { board } = state;
  const { kind, marked = [], completions = [] } = known(state.verdict) ?? {};
  const mate = new Map(state.tab === "why" && reveal.checked ? chosenTrade() : []);
  return (place) => {
    const given = nameAt(board, board.cells, place);
    const [first, second] = completions.map((cells) => nameAt(board, cells, place));
    if (second !== undefined && second !== first && reveal.checked) {
      return {
        text: first,
        corner: second,
        marks: ["trade"],
        words: `empty, ${first} or ${second}`,
      };
    }
    const text = given || (reveal.checked && completions.length === 1 ? first : "");
    const marks = text ? [given ? "given" : "forced"] : [];
    let words = given || (text ? `empty, ${text} follows` : "empty");
    if (marked.includes(place)) {
      const mark = kind === "clash" ? "clash" : "spare";
      marks.push(mark);
      words += `, ${LEGEND[mark]}`;
    }
    const corner = board.symbols[mate.get(place) ?? -1];
    if (corner === undefined) return { text, marks, words };
    return { text, corner, marks: [...marks, "trade"], words: `${words}, trades for ${corner}` };
  };
}

/** @returns {[kind: string, headline: string, details: string]} */
function verdictInWords() {
  const { verdict, board } = state;
  if (verdict === null) return ["waiting", "Checking…", ""];
  if (verdict instanceof Error) return ["unknown", "No verdict", sentence(verdict)];
  const { kind, marked, strength } = verdict;
  const size = `Order ${orderOf(board.cells)}, ${entries(sizeOf(board.cells))}`;
  const effort =
    { strong: " It needs no guess.", weak: " It takes trial and error." }[strength ?? ""] ?? "";
  const [headline, details] = {
    clash: ["No completion", `${size}. The ${marked.length} that are crossed out clash.`],
    none: ["No completion", `${size}. Nothing clashes yet, but every way on is blocked.`],
    several: ["Several completions", `${size}. More are needed to leave just one.`],
    spare: [`One completion, ${marked.length} to spare`, `${size}, ${strength}.${effort}`],
    critical: ["Critical set", `${size}, ${strength}.${effort}`],
  }[kind];
  return [kind, headline, details];
}

/** The board whose controls are shown. @type {Board | undefined} */
let controlled;

/** @param {Board} board */
function drawControls(board) {
  const order = orderOf(board.cells);
  const choices = new Set([...Array(LARGEST_ORDER - 1).keys()].map((k) => k + 2)).add(order);
  orders.replaceChildren(
    ...[...choices].map((n) => new Option(`${n}`, `${n}`, false, n === order)),
  );
  const heights = [...Array(order).keys()].filter((rows) => rows > 1 && order % rows === 0);
  const shapes = new Set(heights.map((rows) => `${rows}x${order / rows}`));
  if (board.boxes) shapes.add(board.boxes.join("x"));
  const option = (/** @type {string} */ shape) => new Option(shape.replace("x", " × "), shape);
  boxes.replaceChildren(new Option("none", ""), ...[...shapes].map(option));
  boxes.value = board.boxes?.join("x") ?? "";
  boxes.disabled = shapes.size === 0;
  diagonals.checked = board.diagonals;
  if (board.symbols === controlled?.symbols) return;
  const key = (/** @type {string} */ name, /** @type {number} */ symbol) =>
    make("button", { onclick: () => put(symbol.toString(36)) }, make("bdi", {}, name));
  const erase = make(
    "button",
    { ariaLabel: "Erase", title: "Erase", onclick: () => put(".") },
    "⌫",
  );
  byId("keys").replaceChildren(...board.symbols.map(key), erase);
}

watch(() => {
  const { board, chosen } = state;
  const hadFocus = table.contains(document.activeElement);
  const cells = draw(table, board, stepLooks() ?? looks());
  cells.forEach((cell, place) => {
    cell.tabIndex = place === chosen ? 0 : -1;
    cell.ariaSelected = `${place === chosen}`;
  });
  if (hadFocus) cells[chosen].focus();
  if (board !== controlled) drawControls(board);
  controlled = board;
  byId("undo").ariaDisabled = `${state.earlier.length === 0}`;

  const [kind, headline, details] = verdictInWords();
  byId("verdict").dataset.kind = kind;
  say("headline", headline);
  say("details", details);
  say("notice", state.notice);
  const shown = Object.entries(LEGEND).filter(([mark]) => table.querySelector(`.${mark}`));
  const sample = (/** @type {string} */ mark) =>
    make("i", { className: mark, ariaHidden: "true" }, "1");
  byId("legend").replaceChildren(
    ...shown.map(([mark, words]) => make("li", {}, sample(mark), words)),
  );
});

/** Puts a digit or a dot in the chosen cell. @type {(sign: string, isMore?: boolean) => void} */
function put(sign, isMore = false) {
  const cells = [...state.board.cells].with(state.chosen, sign).join("");
  // The keys of one name are undone together.
  isMore ? show({ ...state.board, cells }, state.earlier) : fill(cells);
}

/** Takes the chosen entry away, or adds the one that a completion has there. */
function toggle() {
  const { board, chosen, verdict } = state;
  put((board.cells[chosen] === "." && known(verdict)?.completions[0]?.[chosen]) || ".");
}

let typed = { text: "", until: 0, place: 0, before: state.board };

/** Enters the symbol whose name is, or else begins with, what is being typed. @param {string} key */
function type(key) {
  const { board, chosen } = state;
  const find = (/** @type {string} */ text) => {
    const start = (/** @type {string} */ name) => name.toLowerCase().startsWith(text.toLowerCase());
    return board.symbols.includes(text)
      ? board.symbols.indexOf(text)
      : board.symbols.findIndex(start);
  };
  const isMore = typed.place === chosen && Date.now() < typed.until && find(typed.text + key) >= 0;
  const [text, before] = isMore ? [typed.text + key, typed.before] : [key, board];
  const symbol = find(text);
  typed = { text, until: symbol < 0 ? 0 : Date.now() + SPELLING, place: chosen, before };
  if (symbol >= 0) put(symbol.toString(36), before !== board);
  else if (".0".includes(key)) put(".");
  else update({ notice: `No symbol of this square begins with “${key}”.` });
}

table.onkeydown = (event) => {
  if (event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph")))
    return;
  const order = orderOf(state.board.cells);
  const [row, column] = [Math.floor(state.chosen / order), state.chosen % order];
  const within = (/** @type {number} */ line) => Math.max(0, Math.min(order - 1, line));
  const to = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    Home: [row, 0],
    End: [row, order],
  }[event.key];
  if (to) update({ chosen: within(to[0]) * order + within(to[1]), step: 0, notice: "" });
  else if (["Backspace", "Delete"].includes(event.key)) put(".");
  else if ([" ", "Enter"].includes(event.key)) toggle();
  else if ([...event.key].length === 1) return (type(event.key), event.preventDefault());
  else return;
  typed.until = 0;
  event.preventDefault();
};

table.onclick = ({ target }) => {
  const chosen = [...table.querySelectorAll("td")].findIndex((cell) =>
    cell.contains(/** @type {Node} */ (target)),
  );
  if (chosen >= 0) update({ chosen, step: 0 });
};
table.ondblclick = toggle;
orders.onchange = () => show(plain(".".repeat(Number(orders.value) ** 2)));
boxes.onchange = () =>
  show({ ...state.board, boxes: boxes.value ? boxes.value.split("x").map(Number) : null });
diagonals.onchange = () => show({ ...state.board, diagonals: diagonals.checked });
reveal.onchange = () => update({});
byId("undo").onclick = undo;
byId("clear").onclick = () => fill(".".repeat(state.board.cells.length));
