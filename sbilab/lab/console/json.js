// Indents a JSON text and marks the members that findings point at.
// It works on the text, since parsing would round long numbers and drop repeated names.

import { h } from "./dom.js";

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:]+/g;
const DEEPEST = 64;

const escaped = (name) => name.replaceAll("~", "~0").replaceAll("/", "~1");
const unescaped = (token) => token.replaceAll("~1", "/").replaceAll("~0", "~");

/** `marks` is a Map from JSON Pointers to {level, reason}. */
export function jsonView(text, marks = new Map()) {
  const view = h("div.code");
  try {
    JSON.parse(text);
    indent(view, text.match(TOKEN), marks);
  } catch {
    view.replaceChildren(h("div.line", text));
  }
  return view;
}

function indent(view, tokens, marks) {
  let at = 0;
  const newLine = (depth) => view.appendChild(h("div.line", { "--depth": depth }));
  const note = (depth, { level, reason }) =>
    view.append(h(`div.line.why.${level}`, { "--depth": depth }, reason));

  function value(line, pointer, depth) {
    if (depth > DEEPEST) throw new RangeError("too deep to indent");
    const token = tokens[at++];
    const mark = marks.get(pointer);
    const opens = token === "{" || token === "[";
    line.append(opens ? token : h(token[0] === '"' ? "span.string" : "span.number", token));
    if (mark) {
      line.classList.add(...markClasses(mark));
      note(depth, mark);
    }
    return opens ? members(line, token === "{", pointer, depth) : line;
  }

  function members(line, isObject, pointer, depth) {
    const seen = new Set();
    for (let index = 0; tokens[at] !== "}" && tokens[at] !== "]"; index++) {
      const inner = newLine(depth + 1);
      const child = `${pointer}/${isObject ? escaped(JSON.parse(tokens[at])) : index}`;
      if (isObject) {
        inner.append(h("span.name", tokens[at]), ": ");
        at += 2;
      }
      seen.add(child);
      const last = value(inner, child, depth + 1);
      if (tokens[at] === ",") last.append(tokens[at++]);
    }
    for (const [child, mark] of isObject ? marks : []) {
      const cut = child.lastIndexOf("/");
      if (child[0] === "/" && child.slice(0, cut) === pointer && !seen.has(child)) {
        const ghost = newLine(depth + 1);
        ghost.append(JSON.stringify(unescaped(child.slice(cut + 1))), h("i", ` ${mark.reason} (absent)`));
        ghost.classList.add(...markClasses(mark));
        seen.add(child);
      }
    }
    const end = seen.size ? newLine(depth) : line;
    end.append(tokens[at++]);
    return end;
  }

  value(newLine(0), "", 0);
}

// A note blames nobody, so its member is not called offending.
export const markClasses = ({ level }) => [level === "note" ? "noted" : "offending", level];
