// Questions for the libraries, which run in workers so that the page never waits for them.

/** @type {Record<string, Promise<WebAssembly.Module> | undefined>} */
const modules = {};

/** Fetches a module when it is first needed, and again if that failed. @param {string} name */
const compiled = (name) =>
  (modules[name] ??= fetch(new URL(`${name}_bg.wasm`, import.meta.url))
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error) => {
      modules[name] = undefined;
      throw new Error(`the ${name} could not be loaded (${error.message})`);
    }));

/** Answers one question at a time. A new one stops the last, which then never settles. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  #isBusy = false;
  #turn = 0;
  #name;

  /** @param {"solver" | "reader"} name */
  constructor(name = "solver") {
    this.#name = name;
  }

  /**
   * @template {keyof Questions} K
   * @param {K} name
   * @param {Questions[K][0]} question
   * @param {(news: News) => void} [listen]
   * @returns {Promise<Questions[K][1]>}
   */
  async ask(name, question, listen) {
    this.stop();
    const turn = this.#turn;
    const module = await compiled(this.#name);
    return new Promise((resolve, reject) => {
      if (turn !== this.#turn) return;
      if (!this.#worker) {
        this.#worker = new Worker(new URL("worker.js", import.meta.url), {
          type: "module",
          name: this.#name,
        });
        this.#worker.postMessage(module);
      }
      this.#isBusy = true;
      this.#worker.onmessage = ({ data }) => {
        if (turn !== this.#turn) return;
        const message = JSON.parse(data);
        if ("news" in message) return listen?.(message.news);
        this.#isBusy = false;
        "error" in message ? reject(new Error(message.error)) : resolve(message.answer);
      };
      this.#worker.onerror = (event) => {
        event.preventDefault();
        if (turn !== this.#turn) return;
        this.stop();
        reject(new Error(`the work broke off (${event.message ?? "it could not be loaded"})`));
      };
      // Half of a surrogate pair is not text, and would spoil the JSON.
      const whole = (/** @type {string} */ _, /** @type {unknown} */ value) =>
        typeof value === "string" ? value.toWellFormed() : value;
      this.#worker.postMessage(JSON.stringify({ [name]: question }, whole));
    });
  }

  stop() {
    this.#turn += 1;
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
