// Importing and exporting.
import { byId, make, say, sentence } from "./dom.js";
import { Engine } from "./engine.js";
import { link, show, state, update, watch } from "./state.js";

/** @type {Record<string, string>} */
const ENDINGS = {
  svg: "svg",
  tikz: "tex",
  latex: "tex",
  certificate: "json",
  json: "json",
  csv: "csv",
  dzn: "dzn",
};

const [reader, adopter, writer] = [new Engine("reader"), new Engine(), new Engine()];
const [form, pasted] = [byId("reading", HTMLFormElement), byId("pasted", HTMLTextAreaElement)];
const [format, written] = [byId("format", HTMLSelectElement), byId("written", HTMLTextAreaElement)];
const [preview, download] = [
  byId("preview", HTMLImageElement),
  byId("download", HTMLAnchorElement),
];

async function read() {
  const fields = [...new FormData(form)].filter(([name, value]) => value || name === "text");
  say("unread", "");
  adopter.stop();
  try {
    const flags = Object.fromEntries(fields.map(([name, value]) => [name, `${value}`]));
    const record = await reader.ask("read", flags);
    const { board, notes } = await adopter.ask("adopt", record);
    show(board);
    update({ notice: [...record.notes, ...notes].map(sentence).join(" ") });
    byId("verdict").scrollIntoView({ block: "nearest" });
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    update({ tab: "import" });
    say("unread", message);
    if (message.includes("--")) byId("options", HTMLDetailsElement).open = true;
  }
}

form.onsubmit = (event) => {
  event.preventDefault();
  read();
};
document.onpaste = ({ target, clipboardData }) => {
  if (target instanceof Element && target.matches("textarea, input[type=text]")) return;
  form.reset();
  pasted.value = clipboardData?.getData("text") ?? "";
  read();
};

/** The board that is exported. @type {Board | undefined} */
let exported;

async function write() {
  const name = format.value;
  exported = state.board;
  byId("link", HTMLInputElement).value = link();
  byId("export-ready").hidden = true;
  say("unwritten", "");
  say("copied", "");
  try {
    written.value = await writer.ask("write", { board: exported, format: name });
  } catch (error) {
    return say("unwritten", sentence(/** @type {Error} */ (error)));
  }
  URL.revokeObjectURL(download.href);
  const type = name === "svg" ? "image/svg+xml" : "application/octet-stream";
  download.href = URL.createObjectURL(new Blob([written.value], { type }));
  download.download = `square.${ENDINGS[name] ?? "txt"}`;
  [preview.hidden, written.hidden] = [name !== "svg", name === "svg"];
  if (name === "svg") preview.src = download.href;
  byId("export-ready").hidden = false;
}

/** @type {(what: string, text: string) => Promise<void>} */
async function copy(what, text) {
  try {
    await navigator.clipboard.writeText(text);
    say("copied", `The ${what} is copied.`);
  } catch {
    say("copied", "The browser does not allow copying. Select the text, and copy it yourself.");
  }
}

format.onchange = write;
byId("copy").onclick = () => copy("text", written.value);
byId("copy-link").onclick = () => copy("link", link());
watch(() => state.tab === "export" && exported !== state.board && write());

// A failure to load is reported by the verdict.
new Engine().ask("names", {}).then(
  ({ forms, formats }) => {
    const option = (/** @type {string} */ name) => make("option", {}, name);
    byId("from").append(...forms.map(option));
    byId("formats").append(...formats.filter((name) => name !== "grid").map(option));
  },
  () => {},
);
