// The registered NFs and the subscriptions, each with their timers.

import { choice, empty, facts, h, link, search, short } from "./dom.js";
import { jsonView } from "./json.js";
import { apiRoot, countdown, lab } from "./lab.js";
import { details } from "./list.js";
import { table } from "./table.js";

const NF_TYPES = "AF AMF AUSF BSF CHF LMF NEF NRF NSSF NWDAF PCF SCEF SCP SEPP SMF SMSF UDM UDR UPF".split(" ");
const STATUS_TONES = { REGISTERED: "good", SUSPENDED: "error" };
const TIMERS = {
  suspension: "Overdue",
  removal: "Removal",
  delivery: "Next attempt",
  evaluation: "Next check",
  groupReport: "Group report",
  expiry: "Expires",
};

const timerTexts = (timers) =>
  Object.entries(timers).map(([name, due]) => h("span.timer", `${TIMERS[name] ?? name} `, countdown(due)));

export const nfs = (page, state, remember) =>
  table(page, state, remember, {
    label: "NFs",
    path: "/nfs",
    query: () => ({ id: state.id, nfType: state.nfType }),
    keyOf: ({ profile }) => profile.nfInstanceId,
    tools: (refilter) => {
      const onchange = ({ target }) => refilter({ nfType: target.value.trim() });
      return [
        search("Search NF instance ids", state.id, (id) => refilter({ id })),
        h("input", { list: "nf-types", placeholder: "Any type", "aria-label": "NF type", size: 10, value: state.nfType, onchange }),
        h("datalist", { id: "nf-types" }, NF_TYPES.map((value) => h("option", { value }))),
      ];
    },
    head: () => ["Type", "Instance", "Address", "Status", "Load", "Heartbeat"].map((name) => h("span", name)),
    row: ({ profile, builtIn, timers }) =>
      h(
        "div.row",
        h("b", profile.nfType),
        h("span.mono", profile.nfInstanceId),
        h("span", profile.fqdn ?? profile.ipv4Addresses?.[0] ?? profile.ipv6Addresses?.[0]),
        h("span", h(`span.tag.${STATUS_TONES[profile.nfStatus] ?? ""}`, profile.nfStatus)),
        h("span", "load" in profile && [h("meter", { max: 100, high: 80, low: 60, optimum: 0, value: profile.load }), `${profile.load}%`]),
        builtIn
          ? h("span.muted", "Part of this lab")
          : h("span", h("span.timer.muted", `Every ${profile.heartBeatTimer} s`), timerTexts(timers)),
      ),
    details: ({ profile }, onclose) =>
      details(
        [profile.nfType, " ", h("span.mono", profile.nfInstanceId)],
        onclose,
        h("p", link("traffic", { text: profile.nfInstanceId }, "Traffic that mentions this NF")),
        jsonView(JSON.stringify(profile)),
      ),
    empty: ({ filtered }) =>
      filtered
        ? empty("No NF fits this filter")
        : empty(
            "No NF has registered",
            h("p", "Give an NF ", h("code", apiRoot), " as its NRF, or register the example profile in the ", h("a", { href: `${apiRoot}/nnrf-nfm/v1/ui/` }, "Swagger UI"), "."),
          ),
  });

export const subscriptions = (page, state, remember) =>
  table(page, state, remember, {
    label: "Subscriptions",
    path: "/subscriptions",
    query: () => ({ api: state.api }),
    keyOf: ({ id }) => id,
    tools: (refilter) => {
      const apis = lab.summary.apis.filter((api) => api.notifies).map((api) => [api.root, api.title]);
      return choice("API", [["", "All APIs"], ...apis], state.api, (api) => refilter({ api }));
    },
    head: () => ["Lab", "Client", "About", "Notifications go to", "Timers"].map((name) => h("span", name)),
    row: (one) =>
      h(
        "div.row",
        h("b", one.function),
        h("span", { title: one.client }, short(one.client)),
        h("span", { title: one.about }, short(one.about)),
        h("span", one.waiting > 0 && [h("span.tag.warning", `${one.waiting} waiting`), " "], h("span.mono", one.destination)),
        h("span", Object.keys(one.timers).length ? timerTexts(one.timers) : h("span.muted", "None")),
      ),
    details: (one, onclose) =>
      details(
        one.about,
        onclose,
        facts([
          ["API", one.api],
          ["Client", link("traffic", { client: one.client }, one.client)],
          ["Id", one.id],
        ]),
        h("p", link("traffic", { subscription: one.id }, "Its requests and notifications")),
        jsonView(JSON.stringify(one.resource)),
      ),
    empty: ({ filtered }) =>
      empty(
        filtered ? "Nobody has subscribed to this API" : "No subscriptions",
        h("p", "Create one with the example in a ", h("a", { href: "#apis" }, "Swagger UI"), ". Its notifications go to this receiver:"),
        h("pre", "sbilab listen"),
      ),
  });
