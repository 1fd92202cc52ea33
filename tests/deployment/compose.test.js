import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { test } from "node:test";
import { freePort, pathOf, Replica, ring, run, runtime, scratchFolder, uniqueName } from "./runtime.js";

const [program, ...subcommand] = process.env.COMPOSE.split(" ");

test("Compose loads the data into Virtuoso, serves it, and keeps the catalogue when it is made anew", async (t) => {
  const proxy = new Replica(await freePort());
  const env = {
    COMPOSE_PROJECT_NAME: uniqueName(),
    DBA_PASSWORD: uniqueName(),
    DATA: scratchFolder(t, { "ring.nt": ring(200) }),
    PORT: proxy.port,
    VIRTUOSO_PORT: await freePort(),
  };
  const files = ["--file", pathOf("deploy/compose.virtuoso.yaml")];
  if (runtime === "podman") {
    files.push("--file", pathOf("tests/deployment/compose.podman.yaml"));
  }
  const compose = (...args) => run(program, [...subcommand, ...files, ...args], env);
  const up = () => compose("up", "--detach", "--no-build", "--pull=never");
  t.after(() => compose("down", "--volumes"));

  await up();
  await proxy.untilReady();
  const region = await proxy.json("/region", { seed: "Station 0", expr: "<urn:next>+" });
  assert.deepEqual([region.edges.length, region.complete], [200, true]);
  const built = await proxy.untilCatalogued();
  assert.equal(built.triples, 800);

  const [rebound] = await once(get(`http://127.0.0.1:${proxy.port}/sparql`, { headers: { Host: "page.example" } }), "response");
  assert.equal(rebound.resume().statusCode, 403);

  await compose("down");
  await up();
  await proxy.untilReady();
  const found = await proxy.json("/search", { q: "staton 17" });
  assert.deepEqual([found.nodes[0].id, found.index, found.asOf], ["urn:node:17", "catalog", built.asOf]);
});

test("the file for Fuseki is valid", async () => {
  const file = pathOf("deploy/compose.fuseki.yaml");
  const config = await run(program, [...subcommand, "--file", file, "config", "--format=json"], { ADMIN_PASSWORD: "unused" });

  assert.equal(JSON.parse(config).services.portolan.read_only, true);
});
