// What the page and the crate ls-web say to each other. A square is a line with a digit in base 36
// or a dot for each cell, and a cell is its place in that line.

type Board = { cells: string; symbols: string[]; boxes: number[] | null; diagonals: boolean };
type Placed = [place: number, symbol: number];

type Verdict = {
  kind: "clash" | "none" | "several" | "spare" | "critical";
  /** The entries that clash, or that can be spared. */
  marked: number[];
  completions: string[];
  strength?: string | null;
};

type Step = {
  kind: "force" | "assume" | "contradiction";
  entry: Placed | null;
  /** The cell, row, column or region that it is about. */
  about: number[];
  /** The entries that rule out the other options. */
  grounds: number[];
  text: string;
};
type Proof = { trades: { place: number; mate: Placed[] }[]; steps: Step[]; isCut: boolean };

type Job = "complete" | "trim" | "smallest" | "largest" | { size: number } | { puzzle: string };
type Found = {
  cells: string;
  isProved?: boolean;
  isStored?: boolean;
  lowerBound?: number | null;
  restsOnPreprint?: boolean;
};
type News = { share: number } | { found: Found };
type Row = { size: number; count: number };
type Class = { label: string; rows: (Row & Found)[] };

/** Each question, with what it takes and what it gives. */
type Questions = {
  names: [{}, { forms: string[]; formats: string[] }];
  open: [Board, Board];
  read: [Record<string, string>, { board: Board; drawn: number[] | null; notes: string[] }];
  adopt: [{ board: Board; drawn: number[] | null }, { board: Board; notes: string[] }];
  write: [{ board: Board; format: string }, string];
  check: [Board, Verdict];
  explain: [Board, Proof];
  search: [{ board: Board; job: Job; seed: number }, Found];
  count: [Board, { rows: Row[]; isStored: boolean }];
  classes: [number, Class[]];
  records: [{}, { largest: Found[]; smallest: Found[] }];
};

/** How a cell is drawn, and what is said of it. */
type Look = { text: string; corner?: string; marks: string[]; words?: string };
