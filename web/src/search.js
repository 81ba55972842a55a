// Searching and counting.
import { byId, entries, say, sentence } from "./dom.js";
import { Engine } from "./engine.js";
import { spectrum, total } from "./spectrum.js";
import { show, sizeOf, state, watch } from "./state.js";

const engine = new Engine();
const progress = byId("progress", HTMLProgressElement);
/** The board that the panel speaks of. */
let subject = state.board;
/** What is said if the work is stopped now. */
let ifStopped = "";
let clock = 0;
/** @type {Element | null} */
let starter = null;

/** @type {(text: string, isFault?: boolean) => void} */
function finish(text, isFault = false) {
  engine.stop();
  clearInterval(clock);
  if (document.activeElement === byId("stop") && starter instanceof HTMLElement) starter.focus();
  byId("working").hidden = true;
  byId("outcome").classList.toggle("fault", isFault);
  say("outcome", text);
}

/** @param {string} text */
function begin(text) {
  finish(text);
  [subject, ifStopped, starter] = [state.board, "Stopped.", document.activeElement];
  progress.removeAttribute("value");
  byId("working").hidden = false;
  const start = Date.now();
  say("elapsed", "0 s");
  clock = setInterval(() => say("elapsed", `${Math.round((Date.now() - start) / 1000)} s`), 1000);
}

/** @param {Error} error */
const fail = (error) => finish(sentence(error), true);

/** @type {(job: Job, found: Found, seed: number) => string} */
function describe(job, { cells, isProved, isStored, lowerBound, restsOnPreprint }, seed) {
  const size = entries(sizeOf(cells));
  if (job === "complete") return "This is one completion.";
  if (job === "trim") return `This critical set of ${size} is left.`;
  if (typeof job === "object") {
    return "size" in job
      ? `This critical set has ${size}.`
      : `This puzzle has ${size}. Its seed is ${seed}.`;
  }
  const bound = lowerBound ? `; none has fewer than ${lowerBound}` : "";
  const standing = isProved ? `proved ${job} in this square` : `the best found, not proved${bound}`;
  const grounds = restsOnPreprint ? ", by a theorem in Bean's preprint arXiv:2610.18199" : "";
  return `${size}: ${standing}${grounds}.${isStored ? " This is a stored result." : ""}`;
}

/** @param {Job} job */
function search(job) {
  begin("Searching…");
  const [board, earlier] = [state.board, [...state.earlier, state.board]];
  const isPuzzle = typeof job === "object" && "puzzle" in job;
  // Any other job takes the program's seed, and so gives its answer.
  const seed = isPuzzle ? Math.floor(Math.random() * 1e6) : 0;
  /** However many sets a search shows, it is undone at once. @param {Found} found */
  const take = (found) => {
    if (state.board === subject && found.cells !== subject.cells)
      show((subject = { ...board, cells: found.cells }), earlier);
    return describe(job, found, seed);
  };
  /** @param {News} news */
  const listen = (news) => {
    if ("share" in news) return void (progress.value = news.share);
    const text = take(news.found);
    ifStopped = `Stopped. ${text}`;
    say("outcome", `${text} The search goes on, for a minute at most.`);
  };
  if (typeof job === "string" || isPuzzle) byId("counts").replaceChildren();
  engine.ask("search", { board, job, seed }, listen).then((found) => finish(take(found)), fail);
}

byId("count").onclick = () => {
  begin("Counting…");
  byId("counts").replaceChildren();
  const listen = (/** @type {News} */ news) => "share" in news && (progress.value = news.share);
  engine.ask("count", state.board, listen).then(({ rows, isStored }) => {
    finish(
      `This square has ${total(rows)} critical sets.${isStored ? " This is a stored result." : ""}`,
    );
    byId("counts").replaceChildren(spectrum(rows, ({ size }) => search({ size })));
  }, fail);
};
for (const job of /** @type {const} */ (["complete", "trim", "smallest", "largest"])) {
  byId(job).onclick = () => search(job);
}
byId("puzzle").onclick = () => search({ puzzle: byId("level", HTMLSelectElement).value });
byId("stop").onclick = () => finish(ifStopped);

// Once the visitor changes the board, the work is about another one, and must not overwrite it.
watch(() => {
  if (state.board === subject) return;
  subject = state.board;
  finish("");
  byId("counts").replaceChildren();
});
