// The traffic as a sequence diagram: a lifeline for each client and each function of the lab.

import { h, short } from "./dom.js";
import { remark, subject, tone, verb } from "./entry.js";

const FUNCTIONS = ["NRF", "NWDAF", "SCEF"];
const MOST_CLIENTS = 6;

const functionOf = (entry) => (entry.mock ? `Mock ${entry.function}` : (entry.function ?? "Lab"));

/** Clients stand left in the order of their appearance. Past the latest few, they share a line. */
export function layOut(entries) {
  const latest = new Set([...new Set(entries.map((entry) => entry.client).reverse())].slice(0, MOST_CLIENTS));
  const everyone = [...new Set(entries.map((entry) => entry.client))];
  const clients = everyone.filter((client) => latest.has(client));
  const shared = everyone.length > clients.length ? [`${everyone.length - clients.length} other clients`] : [];
  const used = new Set(entries.map(functionOf));
  const functions = [...new Set([...FUNCTIONS, ...used])].filter((name) => used.has(name));
  const left = [...shared, ...clients];
  return {
    lanes: [...left.map((name) => ({ name })), ...functions.map((name) => ({ name, ours: true }))],
    rows: entries.map((entry) => ({
      ...entry,
      from: latest.has(entry.client) ? shared.length + clients.indexOf(entry.client) : 0,
      to: left.length + functions.indexOf(functionOf(entry)),
    })),
  };
}

export const laneHeads = (lanes) =>
  h("div.lanes", lanes.map(({ name, ours }) => h("div", h(ours ? "span.ours" : "span", { title: name }, short(name)))));

export const belowApi = ({ uri, api }) => (api && uri.includes(api) ? uri.slice(uri.indexOf(api) + api.length) : uri);

export function sequenceRow(entry) {
  const isRequest = entry.kind === "request";
  const [there, back] = isRequest ? ["right", "left"] : ["left", "right"];
  const lost = !entry.status && ["retrying", "blocked", "dropped"].includes(entry.outcome);
  const target = isRequest ? short(belowApi(entry) || entry.uri) : subject(entry);
  const label = [h("b", verb(entry)), " ", target, entry.attempt > 1 && ` (attempt ${entry.attempt})`];
  const tried = isRequest || entry.method || lost || entry.outcome === "sent";
  return h(
    `div.exchange.${entry.kind}`,
    { "--from": entry.from, "--to": entry.to },
    h("time", entry.time.slice(11, 19)),
    tried && h(`div.arrow.${there}.${lost ? "lost" : ""}`, h("span", { title: entry.uri }, label)),
    entry.status && h(`div.arrow.reply.${back}.${tone(entry)}`, h("span", entry.status)),
    (entry.injected || entry.findings.length > 0) && h("div.aside", remark(entry)),
  );
}
