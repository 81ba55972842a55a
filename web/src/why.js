// The trade that needs an entry, and the proof step by step.
import { byId, figure, say, sentence } from "./dom.js";
import { draw, nameAt } from "./square.js";
import { chosenTrade, known, orderOf, state, update, watch } from "./state.js";

const slider = byId("step", HTMLInputElement);

/** The grid after the steps so far, if there are any. @returns {((place: number) => Look) | undefined} */
export function stepLooks() {
  const steps = known(state.proof)?.steps.slice(0, state.step) ?? [];
  const last = steps.at(-1);
  if (!last) return;
  /** The steps outside any case, and then those of each open one. @type {Step[][]} */
  const cases = [[]];
  for (const step of steps) {
    if (step.kind === "assume") cases.push([step]);
    else if (step.kind === "force") cases.at(-1)?.push(step);
    else if (step !== last) cases.pop();
  }
  const { board } = state;
  const added = new Map(
    cases.flatMap((steps, depth) => steps.map(({ entry }) => [entry?.[0], { entry, depth }])),
  );
  return (place) => {
    const { entry, depth } = added.get(place) ?? {};
    const text = entry ? board.symbols[entry[1]] : nameAt(board, board.cells, place);
    const marks = text ? [depth ? "assumed" : entry ? "forced" : "given"] : [];
    if (last.about.includes(place)) marks.push(last.entry || text ? "about" : "stuck");
    if (last.grounds.includes(place)) marks.push("ground");
    if (last.entry?.[0] === place) marks.push("latest");
    return {
      text,
      marks,
      corner: depth ? "?" : "",
      words: depth ? `${text}, supposed` : undefined,
    };
  };
}

/** What is said of the chosen cell, and the mate that shows it. @returns {[string, Placed[]?]} */
function account() {
  const { board, chosen, proof } = state;
  const verdict = known(state.verdict);
  if (!verdict) return [""];
  const { kind, marked, completions } = verdict;
  const [order, name] = [orderOf(board.cells), nameAt(board, board.cells, chosen)];
  const entry = `the ${name} in row ${Math.floor(chosen / order) + 1}, column ${(chosen % order) + 1}`;
  if (kind === "clash") return ["A symbol may stand only once in a row, a column or a region."];
  if (kind === "none") return ["Follow the steps to see where it fails."];
  if (kind === "several") {
    const [first, second] = completions;
    const places = [...Array(first.length).keys()].filter(
      (place) => first[place] !== second[place],
    );
    return [
      `These ${places.length} cells can be filled in either way, and the rest of the square stays as ` +
        "it is. They are a trade, and no given entry is among them.",
      places.map((place) => [place, parseInt(second[place], 36)]),
    ];
  }
  if (!name) return ["Choose a given entry to see why it is needed."];
  if (marked.includes(chosen)) return [`Even without ${entry}, there is just one completion.`];
  const mate = chosenTrade();
  if (!mate) return [proof instanceof Error ? sentence(proof) : "Looking for a trade…"];
  return [
    `Without ${entry}, these ${mate.length} cells could be filled in either way. They are a trade, ` +
      "and no other given entry is among them.",
    mate,
  ];
}

watch(() => {
  const { board, proof, step } = state;
  if (state.tab !== "why") return;
  const [text, pairs] = account();
  say("account", text);
  byId("pair").hidden = !pairs;
  const [mate, square] = [new Map(pairs), known(state.verdict)?.completions[0]];
  if (pairs && square) {
    const marks = (/** @type {number} */ place) =>
      mate.has(place) ? ["trade", board.cells[place] === "." ? "" : "given"] : [];
    const own = (/** @type {number} */ place) =>
      mate.has(place) ? nameAt(board, square, place) : "";
    draw(byId("trade", HTMLTableElement), board, (place) => ({
      text: own(place),
      marks: marks(place),
    }));
    draw(byId("mate", HTMLTableElement), board, (place) => ({
      text: board.symbols[mate.get(place) ?? -1] ?? "",
      marks: marks(place).slice(0, 1),
    }));
  }

  const { steps = [], isCut } = known(proof) ?? {};
  const kind = known(state.verdict)?.kind;
  byId("steps").hidden = kind === "several" || kind === "clash";
  slider.max = `${steps.length}`;
  slider.value = `${step}`;
  byId("back").ariaDisabled = `${step === 0}`;
  byId("forward").ariaDisabled = `${step === steps.length}`;
  say("counter", steps.length ? `${figure(step)} of ${figure(steps.length)}` : "");
  const cut =
    isCut && step === steps.length ? " The rest is under Export, in the proof in words." : "";
  const opening = steps.length
    ? "Step forward to watch the cells being filled."
    : "No cell is empty.";
  const waiting =
    proof instanceof Error
      ? sentence(proof)
      : state.verdict instanceof Error
        ? ""
        : "Working it out…";
  say("reason", known(proof) ? (steps[step - 1]?.text ?? opening) + cut : waiting);
});

slider.oninput = () => update({ step: slider.valueAsNumber });
byId("back").onclick = () => update({ step: Math.max(state.step - 1, 0) });
byId("forward").onclick = () => update({ step: Math.min(state.step + 1, Number(slider.max)) });
