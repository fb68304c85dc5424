// Builds the page from nodes. A string always becomes text, so no client can send markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (shown(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter(shown));
  return element;
}

const shown = (value) => value !== undefined && value !== null && value !== false;

/** `h("td.mono", {title}, ...children)`. The attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  const element = filled(document.createElement(tag), attributes, rest);
  element.classList.add(...classes.filter(Boolean));
  return element;
}

export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const drawn = new WeakMap();

/** Makes `parent` show `items`. What is unchanged stays, and with it focus and selected text. */
export function sync(parent, items, keyOf, draw) {
  const old = drawn.get(parent) ?? new Map();
  const now = new Map();
  const focused = parent.contains(document.activeElement) && document.activeElement.dataset.focus;
  for (const item of items) {
    const key = keyOf(item);
    const state = JSON.stringify(item);
    now.set(key, old.get(key)?.state === state ? old.get(key) : { state, node: draw(item) });
  }
  for (const [key, one] of old) if (now.get(key) !== one) one.node.remove();
  let next = parent.firstChild;
  for (const { node } of now.values()) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
  drawn.set(parent, now);
  if (focused && !parent.contains(document.activeElement)) {
    parent.querySelector(`[data-focus="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }
}

/** The same for one item, or for none. */
export function show(parent, item, draw) {
  sync(parent, item ? [item] : [], () => 0, draw);
}

export function facts(rows) {
  const known = rows.filter(([, value]) => shown(value) && value !== "");
  return h("dl", known.map(([name, value]) => [h("dt", name), h("dd", value)]));
}

export function choice(label, options, value, onchange) {
  const select = h(
    "select",
    { "aria-label": label, onchange: () => onchange(select.value) },
    options.map(([key, text]) => h("option", { value: key }, text)),
  );
  select.value = value ?? "";
  return select;
}

export function search(label, value, onchange) {
  let timer;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => input.isConnected && onchange(input.value.trim()), 200);
  };
  const input = h("input", { type: "search", placeholder: label, "aria-label": label, value, oninput });
  return input;
}

export const empty = (title, ...more) => h("div.empty", h("h2", title), more);
export const link = (view, query, ...text) => h("a", { href: `#${view}?${new URLSearchParams(query)}` }, text);
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

/** Keeps the end of a UUID or a long key, which is enough to tell them apart on one screen. */
export const short = (text) =>
  text.replace(/[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}/gi, (id) => `…${id.slice(-5)}`);

export function duration(seconds) {
  const whole = Math.ceil(seconds);
  if (whole < 120) return `${whole} s`;
  if (whole < 7200) return `${Math.round(whole / 60)} min`;
  return whole < 172800 ? `${Math.round(whole / 3600)} h` : `${Math.round(whole / 86400)} days`;
}

let toastTimer;

export function toast(text, { error = false } = {}) {
  const element = document.getElementById("toast");
  element.textContent = text;
  element.className = error ? "failed" : "";
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), error ? 8000 : 3000);
}
