// The board, what is known of it, and the address that holds it.
import { sentence } from "./dom.js";
import { Engine } from "./engine.js";

/** A verdict that is slower than this many milliseconds is shown as being worked out. */
const PATIENCE = 60;

/** @param {string} cells */
export const orderOf = (cells) => Math.sqrt(cells.length);
/** @param {string} cells */
export const sizeOf = (cells) => cells.replaceAll(".", "").length;

/** A board with no regions, whose symbols count from 1. @type {(cells: string) => Board} */
export function plain(cells) {
  const symbols = Array.from({ length: orderOf(cells) }, (_, symbol) => `${symbol + 1}`);
  return { cells, symbols, boxes: null, diagonals: false };
}

export const state = {
  board: plain("0...2...."),
  /** @type {Board[]} */
  earlier: [],
  /** Null while it is being worked out. @type {Verdict | Error | null} */
  verdict: null,
  /** @type {Proof | Error | null} */
  proof: null,
  /** The place of the chosen cell. */
  chosen: 0,
  /** How many steps of the proof are shown. */
  step: 0,
  tab: "why",
  notice: "",
};

/** @type {<T>(value: T | Error | null) => T | undefined} */
export const known = (value) => (value instanceof Error ? undefined : (value ?? undefined));

/** The mate of the trade that needs the chosen entry. */
export const chosenTrade = () =>
  known(state.proof)?.trades.find(({ place }) => place === state.chosen)?.mate;

/** @type {(() => void)[]} */
const watchers = [];

/** @param {() => void} watcher */
export const watch = (watcher) => watchers.push(watcher);

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const watcher of watchers) watcher();
}

const [checker, prover, opener] = [new Engine(), new Engine(), new Engine()];
let [drawing, linking] = [0, 0];

/** The one cell that has changed, or the first entry of a new set, whose trade then shows.
 * @type {(cells: string, before: string) => number} */
function choose(cells, before) {
  const changed = [...Array(cells.length).keys()].filter((place) => cells[place] !== before[place]);
  const isEdit = cells.length === before.length && changed.length <= 1;
  return isEdit ? (changed[0] ?? state.chosen) : Math.max(cells.search(/\w/), 0);
}

/** The two completions that the visitor has before them, if they also complete this board. So the
 * trade of an entry stays in view when that entry is taken away. @param {Board} board */
function familiarPair({ cells, boxes, diagonals }) {
  const [first, second] = known(state.verdict)?.completions ?? [];
  const mate = new Map(chosenTrade());
  if (!first || (!second && !mate.size)) return;
  const traded = [...first].map((sign, place) => mate.get(place)?.toString(36) ?? sign).join("");
  const pair = [first, second ?? traded];
  // The dots of the line match any symbol.
  const fits = pair.every((square) => square.match(`^${cells}$`));
  if (fits && boxes === state.board.boxes && diagonals === state.board.diagonals) return pair;
}

/** Opens a board, and keeps `earlier` for undoing. @param {Board} board */
export async function show(board, earlier = [...state.earlier, state.board]) {
  const [chosen, pair] = [choose(board.cells, state.board.cells), familiarPair(board)];
  Object.assign(state, { board, earlier, chosen, verdict: null, proof: null, step: 0, notice: "" });
  prover.stop();
  clearTimeout(drawing);
  clearTimeout(linking);
  drawing = setTimeout(() => update({}), PATIENCE);
  // Browsers refuse to change the address as often as a held key repeats.
  linking = setTimeout(() => history.replaceState(null, "", link()), 300);
  const verdict = await checker.ask("check", board).catch((/** @type {Error} */ error) => error);
  if (pair && !(verdict instanceof Error) && verdict.kind === "several") verdict.completions = pair;
  update({ verdict });
  if (["none", "spare", "critical"].includes(known(verdict)?.kind ?? "")) {
    update({ proof: await prover.ask("explain", board).catch((error) => error) });
  }
}

/** Changes the cells alone. @param {string} cells */
export function fill(cells) {
  if (cells !== state.board.cells) show({ ...state.board, cells });
}

export function undo() {
  const board = state.earlier.at(-1);
  if (board) show(board, state.earlier.slice(0, -1));
}

export function link() {
  const { cells, symbols, boxes, diagonals } = state.board;
  const fields = new URLSearchParams({ cells });
  if (plain(cells).symbols.some((name, symbol) => name !== symbols[symbol])) {
    for (const name of symbols) fields.append("symbol", name);
  }
  if (diagonals) fields.set("diagonals", "both");
  // This comes last, since mail and chat programs cut the dots off the end of a link.
  fields.set("boxes", boxes?.join("x") ?? "none");
  return new URL(`#${fields}`, location.href).href;
}

/** Opens the board in an address. If that is faulty, the present one stays. @param {string} address */
export async function follow(address, earlier = [...state.earlier, state.board]) {
  const { hash } = new URL(address);
  const fields = new URLSearchParams(hash.slice(1));
  const [cells, shape] = [fields.get("cells"), fields.get("boxes") ?? "none"];
  clearTimeout(linking);
  try {
    if (cells === null) throw new Error("it has no cells");
    if (!/^(none|\d\d?x\d\d?)$/.test(shape)) throw new Error("its boxes are not such as 2x3");
    const boxes = shape === "none" ? null : shape.split("x").map(Number);
    const [symbols, diagonals] = [fields.getAll("symbol"), fields.has("diagonals")];
    show(await opener.ask("open", { cells, symbols, boxes, diagonals }), earlier);
  } catch (error) {
    const notice = sentence(`this link cannot be opened: ${/** @type {Error} */ (error).message}`);
    show(state.board, state.earlier);
    if (hash) update({ notice });
  }
}
