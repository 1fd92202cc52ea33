// What the tests share: the container runtime that tests/containers chose, its images, and waiting.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const runtime = process.env.RUNTIME;
export const images = {
  portolan: process.env.PORTOLAN_IMAGE,
  virtuoso: process.env.VIRTUOSO_IMAGE,
  redis: process.env.REDIS_IMAGE,
};

/** This machine's loopback, as a container of podman sees it. See containers.conf. */
export const hostLoopback = "10.0.2.2";

export const pathOf = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

export const uniqueName = () => `portolan-test-${randomUUID().slice(0, 8)}`;

/** Runs a program, and gives what it printed. It is an error if the program fails. */
export async function run(program, args, env = {}) {
  const { stdout } = await promisify(execFile)(program, args, { env: { ...process.env, ...env }, maxBuffer: 1 << 26 });
  return stdout.trim();
}

export async function inspect(container, program = runtime) {
  return JSON.parse(await run(program, ["container", "inspect", container]))[0];
}

/** What a container wrote to its standard output and error. */
export function logsOf(container, program = runtime) {
  return run("sh", ["-c", '"$0" logs "$1" 2>&1', program, container]);
}

/** A folder with these files, which any user may read, and which goes when the test ends. */
export function scratchFolder(test, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "portolan-test-"));
  test.after(() => rmSync(folder, { recursive: true }));
  chmodSync(folder, 0o755);
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text, { mode: 0o644 });
  }
  return folder;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Repeats a check until it stops throwing, and gives its result. */
export async function eventually(check, seconds = 180) {
  const deadline = Date.now() + seconds * 1000;
  while (true) {
    try {
      return await check();
    } catch (failure) {
      if (Date.now() > deadline) {
        throw failure;
      }
      await sleep(50);
    }
  }
}

/** A proxy that is published on a port of loopback. */
export class Replica {
  constructor(port) {
    this.port = port;
  }

  fetch(path, parameters = {}, options = {}) {
    return fetch(`http://127.0.0.1:${this.port}${path}?${new URLSearchParams(parameters)}`, options);
  }

  async status(path, parameters, options) {
    const response = await this.fetch(path, parameters, options);
    await response.arrayBuffer();
    return response.status;
  }

  async text(path, parameters, options) {
    const response = await this.fetch(path, parameters, options);
    const text = await response.text();
    assert.equal(response.status, 200, `${path}: ${text}`);
    return text;
  }

  async json(path, parameters) {
    return JSON.parse(await this.text(path, parameters, { headers: { Accept: "application/json" } }));
  }

  untilReady() {
    return eventually(() => this.text("/readyz"));
  }

  /** Needs the catalogue, and gives its status once it is ready. */
  async untilCatalogued() {
    // On a busy machine the first answers can be 503, while the build goes on.
    await eventually(() => this.json("/overview"));
    return eventually(async () => {
      const status = await this.json("/catalog");
      assert.equal(status.state, "ready", JSON.stringify(status));
      return status;
    });
  }
}

/** N-Triples of labelled nodes, each linked to the next and to a few distant ones. */
export function ring(size) {
  const node = (number) => `<urn:node:${number % size}>`;
  const lines = [];
  for (let number = 0; number < size; number++) {
    lines.push(`${node(number)} <http://www.w3.org/2000/01/rdf-schema#label> "Station ${number}" .`);
    lines.push(`${node(number)} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:Station> .`);
    lines.push(`${node(number)} <urn:next> ${node(number + 1)} .`);
    lines.push(`${node(number)} <urn:far> ${node(number * 7 + 3)} .`);
  }
  return `${lines.join("\n")}\n`;
}
