// Drawing a square.
import { make } from "./dom.js";
import { orderOf } from "./state.js";

/** The name of the symbol in a place, or "". @type {(board: Board, cells: string, place: number) => string} */
export const nameAt = (board, cells, place) => board.symbols[parseInt(cells[place], 36)] ?? "";

/**
 * Keeps the cells of a table that has the right order, so that the focus stays where it is.
 * @param {HTMLTableElement} table
 * @param {Board} board
 * @param {(place: number) => Look} look
 */
export function draw(table, board, look) {
  const order = orderOf(board.cells);
  if (table.rows.length !== order) {
    const cell = () => make("td", {}, make("bdi", {}), make("small", {}));
    const row = () => make("tr", {}, ...board.symbols.map(cell));
    table.replaceChildren(make("tbody", {}, ...board.symbols.map(row)));
  }
  const longest = Math.max(...board.symbols.map((name) => [...name].length));
  table.parentElement?.style.setProperty("--order", `${order}`);
  table.style.setProperty("--letters", `${Math.min(longest, 6)}`);
  const [height, width] = board.boxes ?? [order, order];
  const cells = [...table.querySelectorAll("td")];
  cells.forEach((cell, place) => {
    const [row, column] = [Math.floor(place / order), place % order];
    const { text, corner = "", marks, words } = look(place);
    const lines = [
      row > 0 && row % height === 0 && "top",
      column > 0 && column % width === 0 && "left",
      board.diagonals && row === column && "falling",
      board.diagonals && row + column === order - 1 && "rising",
    ];
    cell.className = [...marks, ...lines].filter(Boolean).join(" ");
    [cell.children[0].textContent, cell.children[1].textContent] = [text, corner];
    cell.ariaLabel = `Row ${row + 1}, column ${column + 1}: ${words ?? (text || "empty")}`;
  });
  return cells;
}
