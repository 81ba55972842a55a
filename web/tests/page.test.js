// Does each of the page's jobs as a visitor would, and compares the answers with the program's.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { close, downloaded, home, latin, settled, visit } from "./visit.js";

after(close);

const SUDOKU = latin("puzzle 9 --boxes 3x3 --seed 1 --level hard").out;
const WEAK = "1 . . . .\n. . 4 5 .\n. . . . 2\n4 . 2 . .\n. 3 . . .\n";

const scene = (name, play, hash = "", options = {}) =>
  test(name, { timeout: 240_000 }, async () => {
    const page = await visit(hash, options);
    await play(page);
    assert.deepEqual(page.faults, []);
    await page.close();
  });

const text = (page, id) => page.locator(`#${id}`).textContent();
const until = (page, id, hasText) => page.locator(`#${id}`, { hasText }).waitFor();
const tab = (page, name) => page.getByRole("tab", { name }).click();
const cell = (page, place) => page.locator("#grid td").nth(place);
const flat = (rows) => rows.flat().map((symbol) => (symbol === null ? "." : `${symbol + 1}`));
const places = (cells, order) => cells.map(([row, column]) => row * order + column);

/** The names in the cells that match a selector, and dots for the others. */
const names = (page, selector = ".given", table = "grid") =>
  page.$$eval(
    `#${table} td`,
    (cells, selector) =>
      cells.map((it) => (it.matches(selector) && it.firstChild.textContent) || "."),
    selector,
  );
const marked = async (page, selector) =>
  (await names(page, selector)).flatMap((name, place) => (name === "." ? [] : [place]));

/** The given entries as JSON for the program, if the symbols count from 1. */
async function given(page) {
  await settled(page);
  const cells = (await names(page)).map((name) => (name === "." ? null : name - 1));
  const rows = Array.from(
    { length: Math.sqrt(cells.length) },
    (_, row, order = Math.sqrt(cells.length)) => cells.slice(row * order, (row + 1) * order),
  );
  return JSON.stringify({ rows });
}

/** Does something that opens another board. */
async function changing(page, action) {
  const mark = await page.evaluateHandle(async () => {
    const { state } = await import("./state.js");
    return { state, board: state.board };
  });
  await action();
  await page.waitForFunction(({ state, board }) => state.board !== board, mark);
  await settled(page);
}

async function submit(page, square, symbols) {
  await tab(page, "Import");
  await page.fill("#pasted", square);
  if (symbols) {
    await page.click("#options summary");
    await page.fill("#symbols", symbols);
  }
  await page.click("#read");
}
const paste = (page, ...input) => changing(page, () => submit(page, ...input));

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

async function exported(page, format) {
  await tab(page, "Export");
  await page.selectOption("#format", format);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return readFileSync(await download.path(), "utf8");
}

async function run(page, job, outcome) {
  await tab(page, "Search");
  await page.click(`#${job}`);
  await until(page, "outcome", outcome);
  await settled(page);
}

const spectrum = (page, within) =>
  page.$$eval(`${within} .spectrum button`, (rows) =>
    rows.map((row) =>
      [row.firstChild, row.lastChild].map((it) => it.textContent.replaceAll(",", "")).join(),
    ),
  );
const census = (flags, input) =>
  latin(`census --csv ${flags}`.trim(), input)
    .out.trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").slice(1, 3).join());

async function agrees(page, flags = "--boxes none") {
  const square = await given(page);
  const [verdict] = latin(`check --json ${flags}`, square).json();
  const unique = verdict.critical
    ? /^Critical set/
    : new RegExp(`^One completion, ${verdict.redundant.length} to`);
  assert.match(
    await text(page, "headline"),
    [/^No completion/, unique, /^Several/][verdict.completions],
  );
  assert.deepEqual(await marked(page, ".spare"), places(verdict.redundant, verdict.order));
  if (verdict.completions !== 1) return verdict;
  const strength = latin(`check ${flags}`, square).out.match(
    /(?:size \d+, |unique \()([^)\n]*)/,
  )[1];
  assert.match(
    await text(page, "details"),
    new RegExp(`^Order ${verdict.order}, ${verdict.size} entr\\w+, ${strength}\\.`),
  );
  assert.deepEqual(
    await names(page, "td"),
    flat(latin(`complete --json ${flags}`, square).json()[0].rows),
  );
  return verdict;
}

// This comes first, before any paste has fetched the reader.
scene("the page opens with under 1 MB", () =>
  assert.ok(downloaded() < 1e6, `${downloaded()} bytes`),
);

scene("the verdict follows the keys", async (page) => {
  assert.equal((await names(page)).join(""), "1...3....");
  assert.ok((await agrees(page)).critical);
  while (!(await page.evaluate(() => document.activeElement.matches("#grid td"))))
    await press(page, "Tab");
  await press(page, "ArrowRight", "2");
  assert.ok((await agrees(page)).redundant.length > 0);
  await press(page, "Delete", "ArrowLeft", "Space");
  assert.equal((await agrees(page)).completions, 2);
  await press(page, "Control+z", "ArrowDown", "ArrowRight", "2", "ArrowDown", "End", "2");
  assert.equal((await agrees(page)).completions, 0);
  await press(page, "ArrowUp", "2");
  assert.deepEqual(await marked(page, ".clash"), [4, 5, 8]);
});

scene(
  "each tab works with the keyboard alone",
  async (page) => {
    /** Tabs on to an element, and presses some keys there. */
    const at = async (selector, ...keys) => {
      const isThere = () => page.evaluate((it) => document.activeElement.matches(it), selector);
      for (let tabs = 0; !(await isThere()); tabs++) {
        assert.ok(tabs < 100, `Tab does not reach ${selector}`);
        await page.keyboard.press("Tab");
      }
      await press(page, ...keys);
    };
    await at("#step", "ArrowRight", "ArrowRight");
    assert.equal((await marked(page, ".forced")).length, 2);
    await at("[role=tab]", "ArrowRight");
    await at("#largest", "Enter");
    await until(page, "outcome", "3 entries: proved largest");
    await at("[role=tab]", "ArrowRight");
    await until(page, "about", "Order 6");
    await at("#shelf summary", "Enter");
    await changing(page, () => at(".spectrum button", "Enter"));
    assert.match(await text(page, "details"), /^Order 6, 9 entries/);
    await at("[role=tab]", "ArrowRight");
    await at("#pasted", ..."b .", "Enter", ...". a");
    await changing(page, () => at("#read", "Enter"));
    assert.equal(await text(page, "headline"), "No completion");
    await at("[role=tab]", "ArrowRight");
    await page.locator("#copy").waitFor();
    await at("#copy", "Enter");
    await until(page, "copied", "is copied");
    await changing(page, () => at("#clear", "Enter"));
    await changing(page, () => at("#grid td", "Control+v"));
    assert.equal((await names(page)).join(""), "b..a");
  },
  "",
  { permissions: ["clipboard-write"] },
);

scene("the mouse, names of two digits, and regions", async (page) => {
  await page.selectOption("#order", "16");
  await cell(page, 17).click();
  await press(
    page,
    "1",
    "2",
    "ArrowRight",
    "1",
    "ArrowRight",
    "7",
    "ArrowRight",
    "1",
    "6",
    "Control+z",
  );
  assert.deepEqual((await names(page)).slice(17, 21), ["12", "1", "7", "."]);
  await cell(page, 0).click();
  await page.locator("#keys button", { hasText: "12" }).click();
  assert.equal((await agrees(page)).completions, 2);
  for (const change of [
    () => page.check("#diagonals"),
    () => page.selectOption("#boxes", "4x4").then(() => page.uncheck("#diagonals")),
  ]) {
    await changing(page, change);
    assert.deepEqual(await marked(page, ".clash"), [0, 17]);
  }
});

scene("pasted squares have the program's verdicts", async (page) => {
  const random = (order) =>
    latin("critical greedy", latin(`random ${order} --seed 5 --renumber 1`).out).out;
  for (const square of [
    WEAK,
    random(8),
    random(12),
    latin("convert --to latex", WEAK).out,
    latin("convert --to gap", WEAK).out,
  ]) {
    await paste(page, square);
    assert.deepEqual(await names(page), flat(latin("convert --json", square).json()[0].rows));
    assert.ok((await agrees(page)).critical);
  }
  await paste(page, SUDOKU);
  assert.match(await text(page, "notice"), /Sudoku/);
  assert.ok((await agrees(page, "--boxes 3x3")).critical);
  await paste(page, latin("puzzle 6 --boxes 2x3 --diagonals --json").out, "1");
  assert.ok((await agrees(page, "--boxes 2x3 --diagonals")).critical);
});

scene("bad input gets the program's message, and the grid is kept", async (page) => {
  for (const square of [
    "1 2\n1 .",
    "1 2 3\n2 3\n3 1 2 4 5",
    '{"rows": [[0, 1], [1',
    "a b c\nb c a\nc a <b>",
  ]) {
    await submit(page, square);
    await until(page, "unread", /./);
    assert.equal(
      `latin: standard input: ${await text(page, "unread")}`,
      latin("check", square).err.split("\n")[0],
    );
  }
  await submit(page, latin("construct cyclic 40").out);
  await until(page, "unread", "limit of order 33");
  assert.equal((await names(page)).join(""), "1...3....");

  await page.fill("#blank", "q");
  await paste(page, "1 q\nq q");
  assert.equal((await names(page)).join(""), "1...");
});

scene("the trades and the steps are the program's", async (page) => {
  await paste(page, WEAK);
  await tab(page, "Why");
  const { trades, completions } = latin("check --explain --json", WEAK).json()[0].explanation;
  assert.equal(trades.length, 7);
  for (const { entry, ...pair } of trades) {
    await cell(page, places([entry], 5)[0]).click();
    for (const [table, entries] of Object.entries(pair)) {
      const expected = Array(25).fill(".");
      for (const [row, column, symbol] of entries) expected[5 * row + column] = `${symbol + 1}`;
      assert.deepEqual(await names(page, "td", table), expected);
    }
    assert.deepEqual(await marked(page, ".trade"), places(pair.trade, 5));
    await press(page, "Space");
    assert.equal(await text(page, "headline"), "Several completions");
    assert.deepEqual(await marked(page, ".trade"), places(pair.trade, 5));
    await press(page, "Space");
  }
  const sentences = [...latin("check --explain", WEAK).out.matchAll(/^ *\d+\. [| ]*(.*)/gm)];
  assert.ok(sentences.length > 18);
  for (const [, sentence] of sentences) {
    await page.press("#forward", "Enter");
    assert.equal(await text(page, "reason"), sentence);
    if (sentence.startsWith("Suppose"))
      assert.equal((await marked(page, ".assumed.latest")).length, 1);
  }
  assert.deepEqual(await names(page, ":not(.assumed)"), flat(completions[0]));
});

scene("searches and counts", async (page) => {
  const square = latin("random 6 --seed 2 --renumber 1").out;
  await paste(page, square);
  await run(page, "trim", "is left");
  assert.deepEqual(await names(page), flat(latin("critical greedy --json", square).json()[0].rows));
  for (const goal of ["smallest", "largest"]) {
    await run(page, goal, `proved ${goal}`);
    const { critical, size } = await agrees(page);
    assert.deepEqual(
      [critical, size],
      [true, latin(`critical ${goal} --json`, square).json()[0].size],
    );
  }
  await run(page, "count", "critical sets");
  assert.deepEqual(await spectrum(page, "#counts"), census("", square));
  await changing(page, () => page.getByRole("button", { name: "Size 14" }).click());
  assert.equal((await agrees(page)).size, 14);
  await changing(page, () => page.click("#clear"));
  await run(page, "smallest", /more than one|several/);
  await page.selectOption("#order", "9");
  await page.selectOption("#boxes", "3x3");
  await page.selectOption("#level", "hard");
  await run(page, "puzzle", "seed");
  const seed = (await text(page, "outcome")).match(/seed is (\d+)/)[1];
  assert.deepEqual(
    await names(page),
    flat(latin(`puzzle 9 --boxes 3x3 --level hard --json --seed ${seed}`).json()[0].rows),
  );
  await run(page, "count", "counts to order 6");
  await paste(page, latin("puzzle 4 --boxes 2x2 --json").out, "1");
  await run(page, "complete", "one completion");
  await run(page, "count", "critical sets");
  const sets = latin("critical list --boxes 2x2", await given(page))
    .out.trim()
    .split("\n");
  assert.match(await text(page, "outcome"), new RegExp(`has ${sets.length} critical`));
});

scene("a long search shows its best set, and can be stopped and undone", async (page) => {
  await paste(page, latin("random 10 --renumber 1").out);
  await run(page, "largest", "goes on");
  await page.click("#stop");
  const { critical, size } = await agrees(page);
  assert.ok(critical && !(await page.isVisible("#progress")));
  assert.match(
    await text(page, "outcome"),
    new RegExp(`^Stopped. ${size} entries: the best found, not proved`),
  );
  await changing(page, () => page.click("#undo"));
  assert.ok(!(await names(page)).includes("."));
  await run(page, "trim", "is left");
});

scene("the stored results open in the grid", async (page) => {
  await tab(page, "Results");
  for (const [order, count] of [
    [3, 1],
    [4, 2],
    [5, 2],
    [6, 12],
    [7, 147],
  ]) {
    await page.check(`#shelves [value="${order}"]`);
    await until(page, "about", `Order ${order}`);
    assert.equal(await page.locator("#shelf summary").count(), count);
    await page.locator("#shelf summary").last().click();
    await page.locator("#shelf .spectrum").waitFor();
    const rows = census(`--class ${order}.${count}`);
    assert.deepEqual(await spectrum(page, "#shelf"), rows);
    for (const end of [0, -1]) {
      await changing(page, () => page.locator("#shelf .spectrum button").nth(end).click());
      const { critical, size } = await agrees(page);
      assert.ok(critical && rows.at(end).startsWith(`${size},`));
      assert.deepEqual(census("", await given(page)), rows);
    }
  }
  await page.check('#shelves [value="records"]');
  await until(page, "about", "best sets");
  assert.equal(await page.locator("#shelf button").count(), 29);
  for (const order of [11, 33]) {
    await changing(page, () => page.getByRole("button", { name: `Order ${order} ` }).click());
    assert.equal(await text(page, "headline"), "Critical set");
    assert.deepEqual(
      await names(page),
      flat(latin(`critical largest --json --order ${order}`).json()[0].rows),
    );
  }
});

scene("exports are the program's, and the address holds the grid", async (page) => {
  await paste(page, SUDOKU);
  for (const format of ["grid", "json", "latex", "sage"]) {
    assert.equal(
      await exported(page, format),
      latin(`convert --boxes 3x3 --to ${format}`, SUDOKU).out,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "latin-"));
  for (const format of ["svg", "tikz"]) {
    latin(`draw --boxes 3x3 --out ${folder}/set.${format}`, SUDOKU);
    assert.equal(await exported(page, format), readFileSync(`${folder}/set.${format}`, "utf8"));
  }
  rmSync(folder, { recursive: true });
  assert.match(
    latin("verify", await exported(page, "certificate")).out,
    /^valid: .* order 9 .* boxes of 3 × 3/,
  );
  assert.ok(
    latin("check --explain --boxes 3x3", SUDOKU).out.endsWith(
      `\n\n${await exported(page, "proof")}`,
    ),
  );
  await page.waitForURL(await page.inputValue("#link"));
  const before = await names(page);
  await page.reload();
  assert.ok((await agrees(page, "--boxes 3x3")).critical);
  assert.deepEqual(await names(page), before);
});

scene("hostile names stay text, in the page, its link and its picture", async (page) => {
  const hostile = ["<img src=x onerror=alert(1)>", "</svg><script>&amp;", "__proto__=&#%'+"];
  await paste(page, "[[0, 1, 2], [1, 2, 0], [2, 0, 1]]", hostile.join());
  await run(page, "smallest", "proved");
  const picture = await exported(page, "svg");
  const parsed = (svg) =>
    [
      ...new DOMParser()
        .parseFromString(svg, "image/svg+xml")
        .querySelectorAll("text, script, parsererror"),
    ].map((it) => it.textContent);
  assert.deepEqual(new Set(await page.evaluate(parsed, picture)), new Set(hostile));
  await page.waitForURL(await page.inputValue("#link"));
  await page.reload();
  await settled(page);
  await page.click("#forward");
  assert.ok((await text(page, "reason")).match(/<img|<\/svg|__proto__/));
  assert.deepEqual(new Set(await page.locator("#keys bdi").allTextContents()), new Set(hostile));
  assert.equal(await page.locator("main :is(img, script, svg):not(#preview)").count(), 0);
});

scene(
  "a crafted link gets a message, and the grid is kept",
  async (page) => {
    const links = {
      "cells=<img/src=x>12345": "neither a dot",
      "cells=0..": "3 cells",
      "cells=": "0 cells",
      "cells=9...": "neither a dot",
      [`cells=${".".repeat(300 ** 2)}`]: "limit of order 33",
      "cells=....&boxes=0x0": "do not tile",
      "cells=....&boxes=1e99x<b>": "boxes",
      "cells=....&symbol=a": "1 symbols are named",
      "cells=....&symbol=a&symbol=a": "twice",
      "cells=....&symbol=%00&symbol=%ED%A0%80": "cannot be a symbol",
      [`cells=${".".repeat(26 ** 2)}&diagonals`]: "limit of order 25",
      "%": "no cells",
    };
    for (const [hash, message] of Object.entries(links)) {
      await page.goto(`${home}#${hash}`);
      await until(page, "notice", message);
      await settled(page);
      assert.equal((await names(page)).join(""), "1...");
    }
  },
  "#cells=0...",
);

scene(
  "on a phone nothing is wider than the screen, and the keypad types",
  async (page) => {
    await cell(page, 0).tap();
    await changing(page, () => page.locator("#keys button").nth(15).tap());
    assert.equal((await names(page))[0], "16");
    for (const name of ["Why", "Search", "Results", "Import", "Export"]) {
      await tab(page, name);
      if (name === "Results") await until(page, "about", "Order 6");
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 320, name);
    }
  },
  `#cells=${".".repeat(256)}`,
  { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true },
);

scene("the examples are what their links say", async (page) => {
  for (const [name, verdict] of [
    ["too many", /to spare Order/],
    ["tricky", /^Critical.*weak/],
    ["a Sudoku", /^Critical/],
  ]) {
    await changing(page, () => page.getByRole("link", { name }).click());
    assert.match(await text(page, "verdict"), verdict);
  }
});
