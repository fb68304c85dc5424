// Adding and deleting injected faults.

import { count, empty, h, link, show, sync } from "./dom.js";
import { act, get, lab, latest } from "./lab.js";

// For each effect: the kind of fault, its label, the fields that it needs, and its fixed members.
const EFFECTS = {
  refuse: ["request", "Refuse it", ["status", "cause", "retryAfter"]],
  slow: ["request", "Delay it", ["delay"]],
  temporary: ["request", "Redirect it with 307", ["redirectTo"], { status: 307 }],
  permanent: ["request", "Redirect it with 308", ["redirectTo"], { status: 308 }],
  full: ["request", "Answer 200 in place of 204", [], { status: 200 }],
  bare: ["request", "Answer 204 in place of 200", [], { status: 204 }],
  drop: ["notification", "Drop it", [], { drop: true }],
  late: ["notification", "Delay it", ["delay"]],
  duplicate: ["notification", "Send it twice", [], { duplicate: true }],
};
const CAUSES = ["NF_CONGESTION", "NF_CONGESTION_RISK", "SYSTEM_FAILURE", "INSUFFICIENT_RESOURCES", "TIMED_OUT_REQUEST"];

const field = (label, control) => h("label", label, control);
const input = (name, attributes) => h("input", { name, autocomplete: "off", ...attributes });
const number = (name, attributes) => input(name, { type: "number", min: 0, ...attributes });
const option = (value, text) => h("option", { value }, text);

export function faults(page) {
  let operations = [];
  const [cards, nothing, clients] = [h("div"), h("div"), h("datalist", { id: "clients" })];
  const form = h(
    "form.card.padded.fault",
    { onsubmit: add },
    field("Strike", h("select", { name: "kind", onchange: offer }, option("request", "Requests"), option("notification", "Notifications"))),
    field("Of", h("select", { name: "target" })),
    field("Client", input("client", { placeholder: "Any", list: "clients" })),
    field("Effect", h("select", { name: "effect", onchange: showFields })),
    field("Status", number("status", { min: 400, max: 599, value: 503, required: true })),
    field("Cause", input("cause", { value: CAUSES[0], list: "causes" })),
    field("Retry-After, in seconds", number("retryAfter", { placeholder: "None" })),
    field("Seconds", number("delay", { value: 5, max: 3600, step: "any", required: true })),
    field("To this apiRoot", input("redirectTo", { placeholder: location.origin })),
    h(
      "div.pair",
      field("Times", number("count", { min: 1, value: 1, placeholder: "No limit" })),
      field("Chance, in %", number("rate", { max: 100, step: "any", placeholder: 100 })),
    ),
    h("button.primary", "Add fault"),
    clients,
    h("datalist", { id: "causes" }, CAUSES.map((cause) => option(cause))),
  );
  const fields = form.elements;
  const clear = h("button", { hidden: true, onclick: () => act("DELETE", "/faults") }, "Delete all");
  page.append(
    h("div.page.faults", h("section", h("h2", "New fault"), form), h("section", h("h2", "Faults", clear), cards, nothing)),
  );

  function offer() {
    const kind = fields.kind.value;
    const group = ({ root, title }) => {
      const own = operations.filter((one) => one.api === root);
      const each = own.map(({ operation }) => option(operation, operation.replace(root, "")));
      return h("optgroup", { label: title }, root && option(root, `All of ${title}`), each);
    };
    const { apis } = lab.summary;
    const notifying = apis.filter((api) => api.notifies).map((api) => option(api.root, api.title));
    fields.target.replaceChildren(option("", "Every API"), ...(kind === "request" ? apis.map(group) : notifying));
    const effects = Object.entries(EFFECTS).filter(([, effect]) => effect[0] === kind);
    fields.effect.replaceChildren(...effects.map(([key, effect]) => option(key, effect[1])));
    showFields();
  }

  function showFields() {
    for (const name of Object.values(EFFECTS).flatMap((effect) => effect[2])) {
      const unused = !EFFECTS[fields.effect.value][2].includes(name);
      fields[name].disabled = fields[name].parentElement.hidden = unused;
    }
  }

  function add(event) {
    event.preventDefault();
    const [kind, , needed, fixed] = EFFECTS[fields.effect.value];
    const fault = { kind, ...fixed };
    for (const { name, type, value } of ["client", "count", "rate", ...needed].map((name) => fields[name])) {
      if (value !== "") fault[name] = type === "number" ? Number(value) / (name === "rate" ? 100 : 1) : value;
    }
    const target = fields.target.value;
    if (target) fault[target.startsWith("/") ? "api" : "operation"] = target;
    act("POST", "/faults", fault);
  }

  offer();
  get("/verdicts").then(({ items }) => clients.append(...items.map(({ client }) => option(client))), console.warn);
  get("/operations").then((served) => {
    operations = served.items;
    if (fields.kind.value === "request" && !fields.target.value) {
      const effect = fields.effect.value;
      offer();
      fields.effect.value = effect;
      showFields();
    }
  }, console.warn);

  const update = latest(
    () => get("/faults"),
    ({ items }) => {
      sync(cards, items, ({ id }) => id, card);
      show(nothing, !items.length && "none", emptyState);
      clear.hidden = items.length < 2;
    },
  );
  return { update };
}

function emptyState() {
  const text = "Add a fault to see how your client copes with an overloaded NRF, a redirect, or a notification that is late, lost or repeated.";
  return h("div.card", empty("The lab behaves", h("p", text)));
}

function effectOf({ kind, delay, status, cause, retryAfter, redirectTo, drop, duplicate }) {
  const words = [
    delay && `delay by ${delay} s`,
    status >= 400 && [`refuse with ${status}`, cause, retryAfter >= 0 && `(Retry-After ${retryAfter})`].filter(Boolean).join(" "),
    status > 300 && status < 400 && `redirect with ${status} to ${redirectTo ?? "this lab"}`,
    status < 300 && `answer with ${status}`,
    drop && "drop",
    duplicate && "send twice",
  ];
  return `${kind === "request" ? "Requests" : "Notifications"}: ${words.filter(Boolean).join(", then ")}`;
}

function card(fault) {
  const spent = fault.injected === fault.count;
  const scope = [
    fault.operation ?? fault.api ?? "Every API",
    fault.client && `client ${fault.client}`,
    fault.subscription && `subscription ${fault.subscription}`,
    fault.skip && `after the first ${fault.skip}`,
    "rate" in fault && `${+(fault.rate * 100).toFixed(4)}% chance, seed ${fault.seed ?? 0}`,
  ];
  const struck = fault.count ? `${fault.injected} of ${fault.count}` : count(fault.injected, "time");
  const remove = { "aria-label": `Delete fault ${fault.id}`, "data-focus": fault.id, onclick: () => act("DELETE", `/faults/${fault.id}`) };
  return h(
    "div.card.padded.standing",
    h(spent ? "span.tag" : "span.tag.injected", spent ? "Used up" : "In force"),
    h("div", h("b", effectOf(fault)), h("div.muted", [`Fault ${fault.id}`, ...scope].filter(Boolean).join(" · "))),
    fault.injected ? link("traffic", { show: "injected" }, `Struck ${struck}`) : h("span.muted", `Struck ${struck}`),
    h("button", remove, "Delete"),
  );
}
