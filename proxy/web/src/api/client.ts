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
  return {
    route,
    parameters: Object.entries(all).flatMap(([name, values]) =>
      [values ?? []].flat().flatMap((value): Call["parameters"] => (value === "" ? [] : [[name, String(value)]])),
    ),
  };
}

/** A call of an operation, with labels in the reader's language. The page says when an answer is partial, so it allows one. */
export function operation(route: string, parameters: Parameters): Call {
  return callOf(route, { ...parameters, labels: true, lang: language(), partial: true });
}

export function language(): string {
  return link.value.get("lang") || (navigator.language.split("-")[0] ?? "en");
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

export function post(call: Call, accept: string, signal?: AbortSignal): Promise<Response> {
  return send(call.route, { method: "POST", headers: { Accept: accept }, body: new URLSearchParams(call.parameters), signal });
}

/** Runs an operation, reports its progress, and gives its answer in JSON. */
export async function run<T>(call: Call, { signal, report }: Control = {}): Promise<T> {
  const response = await post(call, report ? "text/event-stream" : "application/json", signal);
  if (!report) {
    return response.json();
  }
  let answer: T | undefined;
  for await (const { name, data } of readEvents(response)) {
    if (name === "progress") {
      report(JSON.parse(data));
    } else if (name === "problem") {
      throw new Problem(JSON.parse(data));
    } else if (name === "answer") {
      answer = JSON.parse(data);
    }
  }
  if (answer === undefined) {
    throw new Problem({ title: "The answer was cut off", detail: "The connection closed before the proxy had finished." });
  }
  return answer;
}
