// A list in which one row is chosen, by pointer or by arrow keys.

import { h, sync } from "./dom.js";

const STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

export function list(label, keyOf, onchoose) {
  const element = h("div.rows", { role: "listbox", tabindex: 0, "aria-label": label });
  let chosen = "";

  function mark(key = chosen) {
    chosen = key ?? "";
    element.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
    const row = [...element.children].find((one) => one.dataset.key === chosen);
    row?.setAttribute("aria-selected", "true");
    element.setAttribute("aria-activedescendant", row?.id ?? "");
    return row;
  }

  function choose(row) {
    mark(row.dataset.key).scrollIntoView({ block: "nearest" });
    onchoose(chosen);
  }

  element.addEventListener("click", ({ target }) => {
    const row = target.closest("[role=option]");
    if (row) choose(row);
  });

  element.addEventListener("keydown", (event) => {
    const rows = [...element.children];
    if (!(event.key in STEPS) || !rows.length) return;
    event.preventDefault();
    const step = STEPS[event.key];
    const at = rows.findIndex((row) => row.dataset.key === chosen);
    const from = at < 0 && step < 0 ? rows.length : at;
    choose(rows[Math.max(0, Math.min(rows.length - 1, from + step))]);
  });

  function fill(items, draw) {
    sync(element, items, keyOf, (item) => {
      const row = draw(item);
      Object.assign(row, { id: `row-${keyOf(item)}`, role: "option" });
      row.dataset.key = keyOf(item);
      return row;
    });
    mark();
  }

  return { element, fill, mark };
}

export function details(title, onclose, ...content) {
  const close = h("button.close", { "aria-label": "Close", "data-focus": "close", onclick: onclose }, "×");
  return h("div", h("div.title", h("h2", title), close), content);
}
