// Elements. Text reaches the page only as text nodes, so no name or message can become markup.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [_kind]
 */
export const byId = (id, _kind) => /** @type {T} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves an unchanged text alone, which a screen reader would say again.
 * @type {(id: string, text: string) => void} */
export function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** A message of the libraries, as a sentence. @param {Error | string} message */
export function sentence(message) {
  const text = typeof message === "string" ? message : message.message;
  return text.replace(/^\p{Ll}/u, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}

/** @param {number} count */
export const figure = (count) => count.toLocaleString("en");

/** @param {number} count */
export const entries = (count) => `${count} ${count === 1 ? "entry" : "entries"}`;
