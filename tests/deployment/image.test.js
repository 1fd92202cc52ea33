import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  eventually,
  freePort,
  images,
  inspect,
  logsOf,
  pathOf,
  Replica,
  ring,
  run,
  runtime,
  scratchFolder,
  uniqueName,
} from "./runtime.js";

/** Starts the image with the restrictions of the chart. */
async function start(t, { memory = "1g", options = [], flags = [] } = {}) {
  const name = uniqueName();
  const port = await freePort();
  const restrictions = ["--read-only", "--cap-drop=ALL", "--security-opt=no-new-privileges"];
  if (runtime === "podman") {
    // Kubernetes mounts no /tmp.
    restrictions.push("--read-only-tmpfs=false");
  }
  t.after(() => run(runtime, ["rm", "--force", "--volumes", name]));
  await run(runtime, [
    ...["run", "--detach", "--pull=never", `--name=${name}`, `--publish=127.0.0.1:${port}:8080`],
    ...[`--memory=${memory}`, `--memory-swap=${memory}`, "--volume=/var/cache/portolan"],
    ...[...restrictions, ...options, images.portolan, "serve", ...flags],
  ]);
  const proxy = new Replica(port);
  await proxy.untilReady();
  return { name, proxy };
}

function statusOf(pid, field) {
  return readFileSync(`/proc/${pid}/status`, "utf8").match(new RegExp(`^${field}:\\s+(\\S+)`, "m"))[1];
}

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

test("with no privileges, it serves a map and the explorer", async (t) => {
  const { name, proxy } = await start(t);
  const readyAt = Date.now();
  await sleep(5000);
  const { State, Config } = await inspect(name);
  const size = await run(runtime, ["image", "inspect", "--format={{.Size}}", images.portolan]);
  const idle = megabytes(1024 * statusOf(State.Pid, "VmRSS"));
  t.diagnostic(`image ${megabytes(size)}, ready in ${readyAt - Date.parse(State.StartedAt)} ms, ${idle} resident when idle`);

  assert.equal(Config.User, "1654");
  assert.equal(statusOf(State.Pid, "CapBnd"), "0000000000000000");
  const map = { seed: "ALGOL 60", expr: "ex:influenced+" };
  assert.notEqual((await proxy.json("/map", map)).edges.length, 0);
  assert.match(await proxy.text("/map", { ...map, format: "svg" }), /<svg/);
  assert.equal((await proxy.json("/search", { q: "ritchy" })).nodes[0].label, "Dennis Ritchie");

  const page = await proxy.text("/", {}, { headers: { Accept: "text/html" } });
  const script = page.match(/<script[^>]* src="\.?\/?([^"]+)"/)[1];
  assert.notEqual(await proxy.text(`/${script}`), "");

  for (const line of (await logsOf(name)).split("\n")) {
    assert.equal(JSON.parse(line).LogLevel, "Information", line);
  }
});

test("on SIGTERM it fails readiness, finishes a request in flight and exits with 0", async (t) => {
  const { name, proxy } = await start(t, { flags: ["--shutdown-delay", "5"] });
  const slow = request(`http://127.0.0.1:${proxy.port}/sparql`, {
    method: "POST",
    headers: { "Content-Type": "application/sparql-query", Accept: "application/sparql-results+json" },
  });
  const answered = once(slow, "response");
  const dripping = setInterval(() => slow.write(" ".repeat(1000)), 100).unref();

  await run(runtime, ["kill", "--signal=TERM", name]);
  await eventually(async () => assert.equal(await proxy.status("/readyz"), 503), 5);
  await proxy.text("/sparql", { query: "ASK {}" });
  await eventually(() => assert.rejects(proxy.status("/healthz")));
  clearInterval(dripping);
  slow.end("ASK { ?s ?p ?o }");

  const [response] = await answered;
  assert.equal(JSON.parse(await text(response)).boolean, true);
  assert.equal(await run(runtime, ["wait", name]), "0");
});

test("at its memory limit it refuses work, and is not killed", async (t) => {
  const data = scratchFolder(t, { "ring.nt": ring(60_000) });
  const { name, proxy } = await start(t, {
    memory: process.env.MEMORY_LIMIT ?? "384m",
    options: [`--volume=${data}:/data:ro`],
    flags: ["--data", "/data/ring.nt"],
  });
  const dense = `ASK { VALUES ?x { ${"1 ".repeat(4_000_000)} } }`;
  const heavy = [
    (number) => proxy.status("/region", { seed: `urn:node:${number}`, expr: "(<urn:next>|<urn:far>)*", labels: true }),
    (number) => proxy.status("/around", { seed: `urn:node:${number}`, radius: 50, literals: true }),
    (number) => proxy.status("/sparql", { query: `SELECT * { ?a ?p ?b . ?c ?q ?d } ORDER BY ?b ?d OFFSET ${number}` }),
    () => proxy.status("/sparql", {}, { method: "POST", headers: { "Content-Type": "application/sparql-query" }, body: dense }),
  ];

  const sent = Array.from({ length: 32 }, (_, number) => heavy[number % heavy.length](number));
  const statuses = await Promise.all(sent.map((status) => status.catch((failure) => `${failure.cause}`)));

  const { State } = await inspect(name);
  assert.deepEqual([State.Running, State.OOMKilled], [true, false]);
  t.diagnostic(`at most ${megabytes(1024 * statusOf(State.Pid, "VmHWM"))} resident; ${statuses.sort().join(" ")}`);
  assert.ok(statuses.includes(503));
  assert.deepEqual(
    statuses.filter((status) => ![200, 422, 429, 503, 504].includes(status)),
    [],
  );
  assert.equal((await proxy.json("/region", { seed: "urn:node:0", expr: "<urn:next>" })).edges.length, 1);
});

test("dumps, secrets and earlier builds stay out of the build", async (t) => {
  const context = scratchFolder(t, { Dockerfile: "FROM scratch\nCOPY . /\n" });
  const unwanted = ["deploy/data/dump.nt", "deploy/.env", "dump.ttl", "artifacts/a.dll", "proxy/web/node_modules/a.js"];
  for (const file of ["proxy/Program.cs", ...unwanted]) {
    mkdirSync(dirname(join(context, file)), { recursive: true });
    writeFileSync(join(context, file), "");
  }
  copyFileSync(pathOf(".dockerignore"), join(context, ".dockerignore"));
  const output = scratchFolder(t);
  const image = uniqueName();
  t.after(() => run(runtime, ["rmi", "--force", image]));

  await run(runtime, ["build", "--network=none", `--tag=${image}`, `--output=type=local,dest=${output}`, context]);

  const files = readdirSync(output, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  assert.deepEqual(
    files.map((file) => file.name),
    ["Program.cs"],
  );
});
