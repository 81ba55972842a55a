// The tabs and the page's own keys, and its start.
import { byId } from "./dom.js";
import "./files.js";
import "./grid.js";
import "./results.js";
import "./search.js";
import { follow, state, undo, update, watch } from "./state.js";

const tabs = [...byId("tabs").querySelectorAll("button")];

tabs.forEach((tab, index) => {
  tab.onclick = () => update({ tab: tab.value, step: 0 });
  tab.onkeydown = ({ key }) => {
    const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length }[key];
    if (to === undefined) return;
    tabs.at(to)?.focus();
    tabs.at(to)?.click();
  };
});

watch(() => {
  for (const tab of tabs) {
    const isOpen = tab.value === state.tab;
    [tab.ariaSelected, tab.tabIndex, byId(tab.value).hidden] = [
      `${isOpen}`,
      isOpen ? 0 : -1,
      !isOpen,
    ];
  }
});

document.onkeydown = (event) => {
  const isText =
    event.target instanceof Element && event.target.matches("textarea, input[type=text]");
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey && !isText) {
    event.preventDefault();
    undo();
  }
};

onhashchange = ({ newURL }) => follow(newURL);
follow(location.href, []);
