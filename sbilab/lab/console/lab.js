// The lab API, its token, and what every view knows of the lab.

import { duration, h, toast } from "./dom.js";

export class Refused extends Error {}

export const lab = { summary: null, refresh: null };

// The page loads this file from below the prefix of the API root, if there is one.
export const apiRoot = new URL("../..", import.meta.url).href.slice(0, -1);

let asking = null;

function askForToken(wasWrong) {
  const dialog = document.getElementById("token");
  const form = dialog.querySelector("form");
  dialog.querySelector(".error").hidden = !wasWrong;
  dialog.onclose = () => asking && dialog.showModal();
  dialog.showModal();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem("token", form.token.value.trim());
      form.reset();
      asking = null;
      dialog.close();
      resolve();
    };
  });
}

async function request(method, path, { query = {}, body, signal } = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== "" && value !== undefined);
  // The lab reads a query as RFC 3986 has it, where "+" is no space.
  const search = given.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
  const type = method === "PATCH" ? "application/merge-patch+json" : "application/json";
  for (;;) {
    const token = sessionStorage.getItem("token");
    const headers = {
      ...(token && { Authorization: `Bearer ${token}` }),
      ...(body && { "Content-Type": type }),
    };
    const options = { method, headers, signal, body: body && JSON.stringify(body) };
    const response = await fetch(`${apiRoot}/lab/v1${path}${search && "?"}${search}`, options);
    if (response.ok) return response;
    if (response.status !== 401) throw new Refused((await response.json()).detail);
    if (token === sessionStorage.getItem("token")) await (asking ??= askForToken(Boolean(token)));
  }
}

export async function get(path, query, signal) {
  return (await request("GET", path, { query, signal })).json();
}

/** A change that the user asked for. They are told how it went; true if it worked. */
export async function act(method, path, body, done) {
  try {
    await request(method, path, { body });
  } catch (error) {
    toast(error instanceof Refused ? error.message : "The lab does not answer.", { error: true });
    return false;
  }
  if (done) toast(done);
  await lab.refresh();
  return true;
}

/** A plain link could not carry the token. */
export async function download(path, query, name) {
  try {
    const url = URL.createObjectURL(await (await request("GET", path, { query })).blob());
    h("a", { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  } catch (error) {
    toast(error.message, { error: true });
  }
}

/** Wraps a loader so that a slow, older answer never replaces a newer one. */
export function latest(load, use) {
  let newest = 0;
  return async () => {
    const mine = ++newest;
    const result = await load();
    if (mine === newest) use(result);
  };
}

export const secondsUntil = (time) => (Date.parse(time) - Date.parse(lab.summary.now)) / 1000;

export function countDown(element) {
  const seconds = secondsUntil(element.dateTime);
  const text = seconds > 0 ? `in ${duration(seconds)}` : "now";
  if (element.textContent !== text) element.textContent = text;
  return element;
}

export const countdown = (due) => countDown(h("time.due", { datetime: due, title: due }));
