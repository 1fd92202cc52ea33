import { send } from "./client";

export interface About {
  source: "sample" | "endpoint" | "files" | "linked-data";
  prefixes: Record<string, string>;
}

/** What the proxy says of itself. It is read once, before anything else is shown. */
export const about: About = { source: "endpoint", prefixes: {} };

export async function readAbout(): Promise<About> {
  return Object.assign(about, await (await send("explorer/about")).json());
}
