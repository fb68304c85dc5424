// One journal entry: its badges for the lists, and its details.

import { count, facts, h, link } from "./dom.js";
import { jsonView, markClasses } from "./json.js";
import { details } from "./list.js";

const LEVELS = ["error", "warning", "note"];
const LEVEL_NAMES = { error: "Error", warning: "Warning", note: "Note" };
const OUTCOMES = { delivered: "good", sent: "", retrying: "warning", delayed: "injected", duplicated: "injected" };

export const worst = ({ findings }) =>
  LEVELS.map((level) => findings.find((one) => one.level === level)).find(Boolean);

export const verb = (entry) => (entry.kind === "notification" ? "Notify" : (entry.method ?? entry.timer ?? inferredMethod(entry)));

// A capture may have lost the method.
const inferredMethod = ({ operation }) => `${operation?.split(" ")[0] ?? ""}?`;

/** What a message is about. For a notification, that says more than where it went. */
export const subject = (entry) => entry.event ?? (entry.callback === "scef.status" ? "network status" : entry.uri);

export function tone({ kind, outcome, status, frames }) {
  if (kind === "timer" || (frames && !status)) return "";
  if (kind === "notification" && !frames) return OUTCOMES[outcome] ?? "error";
  return status < 300 ? "good" : status < 400 ? "" : "error";
}

export function result(entry) {
  const { kind, outcome, status, frames } = entry;
  const plain = frames || kind === "request" || outcome === "delivered";
  return h(`span.tag.${tone(entry)}`, plain ? (status ?? (frames ? "unknown" : "no reply")) : (outcome ?? kind));
}

/** What is worth a second look, in one line. */
export function remark(entry) {
  const finding = worst(entry);
  if (entry.injected) return h("span.remark.injected", `Injected: ${entry.injected.effect}`);
  if (!finding) return entry.verdict === "unknown" ? h("span.remark.note", unjudged(entry)[0]) : null;
  const [param] = finding.params ?? [];
  const where = param && !finding.detail.includes(param) && ` (${param})`;
  return h(`span.remark.${finding.level}`, finding.detail, where);
}

/** Of a captured exchange: what has no verdict, and why. */
function unjudged({ notJudged = {} }) {
  if (notJudged.request && notJudged.request === notJudged.reply) return [`Not judged: ${notJudged.request}`];
  return Object.entries(notJudged).map(([side, reason]) => `The ${side} was not judged: ${reason}`);
}

export function findingCard({ level, detail, cause, clause, sender, releases, reasons = {} }, ...more) {
  const places = Object.entries(reasons).map(([param, why]) =>
    h("li", h("code", param || "the body"), why !== detail && [" ", why]),
  );
  // With one reason for each place, the detail would only repeat the first.
  const repeated = Object.values(reasons).some((why) => why !== detail && detail.includes(why));
  return h(
    `div.finding.${level}`,
    h("div.source", h("b", LEVEL_NAMES[level]), [sender, cause, clause, releases && `in ${releases.join(", ")}`].filter(Boolean).join(" · ")),
    !repeated && h("p", detail),
    places.length > 0 && h("ul", places),
    more,
  );
}

export function entryDetails(entry, onclose) {
  const [marks, replyMarks] = [new Map(), new Map()];
  for (const { level, side, reasons = {} } of entry.findings) {
    const its = side === "reply" ? replyMarks : marks;
    for (const [param, reason] of Object.entries(reasons)) {
      const place = param.startsWith("header: ") ? param.toLowerCase() : param;
      if (level !== "note" || !its.has(place)) its.set(place, { level, reason });
    }
  }
  const { injected, subscription, client, server, milliseconds } = entry;
  const isRequest = entry.kind === "request";
  const timing = [entry.httpVersion && `HTTP/${entry.httpVersion}`, milliseconds && `${milliseconds} ms`];
  return details(
    [result(entry), " ", verb(entry), " ", h("span.mono", path(entry, marks))],
    onclose,
    injected &&
      h("div.finding.injected", h("div.source", h("b", "Injected"), link("faults", {}, `fault ${injected.fault}`)),
        h("p", `The ${entry.kind} was ${injected.effect}.`)),
    entry.findings.map((finding) => findingCard(finding)),
    unjudged(entry).map((text) => h("div.finding.note", h("p", text))),
    facts([
      ["Client", [link("traffic", { client }, client), at(entry.peer ?? entry.clientAddress)]],
      ["Server", server && [link("traffic", { client: server }, server), at(entry.serverAddress)]],
      ["Frames", entry.frames?.join(", ")],
      ["Inferred", entry.inferred && `The ${entry.inferred}: ${entry.operation}`],
      ["Lost headers", entry.lostHeaders?.join(" and ")],
      ["Subscription", subscription && link("traffic", { subscription }, subscription)],
      ["Time", [entry.time, ...timing].filter(Boolean).join(" · ")],
      ["Mock", entry.mock && `${entry.function}; it follows its document, not the rules of a real NF`],
      ["Attempt", entry.attempt],
      ["Redirected to", entry.redirectedTo],
    ]),
    message(isRequest ? "Request" : "Notification", entry.request, marks, queryOf(entry.uri ?? "", marks)),
    message(isRequest ? "Reply" : "The receiver's answer", entry.response, replyMarks),
  );
}

const at = (address) => address && ` at ${address}`;

function path({ uri, operation }, marks) {
  const template = (operation ?? "").split("/");
  return (uri ?? "").split("?")[0].split("/").map((segment, index) => {
    const mark = template[index]?.[0] === "{" && marks.get(template[index]);
    return [index > 0 && "/", mark ? h(`mark.${mark.level}`, { title: mark.reason }, segment) : segment];
  });
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function queryOf(uri, marks) {
  const parts = uri.split("?").slice(1).join("?").split("&").filter(Boolean);
  const given = parts.map((part) => part.match(/([^=]*)=?(.*)/s).slice(1).map(decoded));
  return pairs(given, "query: ", marks);
}

function pairs(given, prefix, marks) {
  const absent = [...marks.keys()]
    .filter((param) => param.startsWith(prefix) && !given.some(([name]) => prefix + name === param))
    .map((param) => [param.slice(prefix.length)]);
  const lines = [...given, ...absent].map(([name, value]) => {
    const mark = marks.get(prefix + name);
    const line = h("div.line", h("span.name", name), value === undefined ? " is absent" : `: ${value}`);
    if (mark) line.classList.add(...markClasses(mark));
    return [line, mark && h(`div.line.why.${mark.level}`, mark.reason)];
  });
  return lines.length > 0 && h("div.code", lines);
}

function message(title, content, marks, query) {
  if (!content) return null;
  const given = Object.entries(content.headers);
  const headers = pairs(given, "header: ", marks);
  const open = Boolean(headers && headers.querySelector(".offending"));
  return h(
    "section",
    h("h3", title, h("span.muted", content.size ? count(content.size, "byte") : "no body")),
    headers && h("details", { open }, h("summary", count(given.length, "header")), headers),
    query,
    content.size > 0 && jsonView(content.body, marks),
    content.truncated && h("p.muted", content.cut ?? "The journal keeps only this much (setting limits.journal_body_bytes)."),
  );
}
