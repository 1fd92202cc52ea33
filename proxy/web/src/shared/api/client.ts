import { link } from "../links/navigation";
import type { Progress } from "./answers";
import { readEvents } from "./events";
import { Problem } from "./problem";

export type Parameters = Record<string, string | number | boolean | readonly string[] | undefined>;

/** A request to one of the proxy's routes. It is plain data, so that it can be compared, repeated and copied. */
export interface Call {
  route: string;
  parameters: [name: string, value: string][];
}

/** How a running request is stopped and watched. */
export interface Control {
  signal?: AbortSignal;
  report?: (progress: Progress) => void;
}

/** A call on the graphs that the link names. Parameters without a value are left out. */
export function callOf(route: string, parameters: Parameters): Call {
  const all: Parameters = { ...parameters, "default-graph-uri": link.value.all("graph") };
  const call: Call = { route, parameters: [] };
  for (const [name, given] of Object.entries(all)) {
    const values = [given ?? []].flat().filter((value) => value !== "");
    for (const value of values) {
      call.parameters.push([name, String(value)]);
    }
  }
  return call;
}

/**
 * A call of an operation on the chosen sources, with labels in the reader's language.
 * The page says when an answer is partial, so it allows one.
 */
export function operation(route: string, parameters: Parameters): Call {
  const sources = { source: link.value.all("source"), "same-as": link.value.get("same-as") };
  return callOf(route, { ...sources, ...parameters, labels: true, lang: language(), partial: true });
}

/** The source for what cannot span several: the first that is chosen. Undefined for the default one. */
export function firstSource(): string | undefined {
  const chosen = link.value.get("source");
  return chosen === "" || chosen === "default" ? undefined : chosen;
}

/** A call of an operation that reads one source at a time. */
export function operationOnOneSource(route: string, parameters: Parameters): Call {
  return operation(route, { ...parameters, source: firstSource(), "same-as": undefined });
}

export function language(): string {
  const [browsers = "en"] = navigator.language.split("-");
  return link.value.get("lang") || browsers;
}

/** Routes are relative to the page, which keeps a path prefix. */
export function urlOf(route: string): string {
  return new URL(route, location.origin + location.pathname).href;
}

export async function send(route: string, request: RequestInit = {}): Promise<Response> {
  const response = await fetch(urlOf(route), request).catch(() => {
    throw new Problem({ title: "The proxy cannot be reached", detail: "Check that it is running, then try again." });
  });
  if (!response.ok) {
    throw await Problem.read(response);
  }
  return response;
}

export async function readJson<T>(route: string, request: RequestInit = {}): Promise<T> {
  const response = await send(route, request);
  return response.json();
}

export function post(call: Call, accept: string, signal?: AbortSignal): Promise<Response> {
  return send(call.route, {
    method: "POST",
    headers: { Accept: accept },
    body: new URLSearchParams(call.parameters),
    signal,
  });
}

/** Runs an operation, reports its progress, and gives its answer in JSON. */
export async function run<T>(call: Call, { signal, report }: Control = {}): Promise<T> {
  if (!report) {
    const response = await post(call, "application/json", signal);
    return response.json();
  }
  let answer: T | undefined;
  for await (const { name, data } of readEvents(await post(call, "text/event-stream", signal))) {
    if (name === "progress") {
      report(JSON.parse(data));
    } else if (name === "problem") {
      throw new Problem(JSON.parse(data));
    } else if (name === "answer") {
      answer = JSON.parse(data);
    }
  }
  if (answer === undefined) {
    throw new Problem({
      title: "The answer was cut off",
      detail: "The connection closed before the proxy had finished.",
    });
  }
  return answer;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Waits for a pause in typing. The next key aborts the signal, so that no request goes out for this one. */
export async function pauseInTyping(signal?: AbortSignal): Promise<void> {
  await sleep(160);
  signal?.throwIfAborted();
}
