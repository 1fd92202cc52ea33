import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Cluster, parseManifests } from "./cluster.js";
import { eventually, freePort, hostLoopback, images, pathOf, Replica, ring, run, scratchFolder, uniqueName } from "./runtime.js";

const virtuoso = { name: uniqueName(), port: await freePort() };
const data = scratchFolder({ after }, { "ring.nt": ring(200) });
const walk = { seed: "urn:node:0", expr: "<urn:next>{1,5}" };

before(async () => {
  await run("podman", [
    ...["run", "--detach", "--pull=never", `--name=${virtuoso.name}`, `--publish=127.0.0.1:${virtuoso.port}:8890`],
    ...[`--env=DBA_PASSWORD=${uniqueName()}`, `--volume=${data}:/usr/share/proj:ro`],
    ...[`--volume=${pathOf("deploy/virtuoso-load.sql")}:/initdb.d/load.sql:ro`, images.virtuoso],
  ]);
  await eventually(() => new Replica(virtuoso.port).text("/sparql", { query: "ASK {}" }));
});

after(() => run("podman", ["rm", "--force", virtuoso.name]));

/** A way to Virtuoso that notes the Authorization header of each request. */
async function relay(t) {
  const authorizations = [];
  const server = createServer((incoming, outgoing) => {
    authorizations.push(incoming.headers.authorization);
    const { method, url: path, headers } = incoming;
    const forwarded = request({ host: "127.0.0.1", port: virtuoso.port, method, path, headers, agent: false }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return { url: `http://${hostLoopback}:${server.address().port}/sparql`, authorizations };
}

async function installChart(t, values) {
  const [repository, tag] = images.portolan.split(/:(?=[^:]+$)/);
  const all = { image: { repository, tag }, redis: { image: images.redis }, ...values };
  const folder = scratchFolder(t, { "values.json": JSON.stringify(all) });
  const name = uniqueName();
  const yaml = await run("helm", ["template", name, pathOf("k8s/chart"), "--values", join(folder, "values.json")]);
  return { name, cluster: new Cluster(t, parseManifests(yaml)) };
}

const startTwo = (cluster, workload) => Promise.all([0, 1].map((ordinal) => cluster.startReplica(workload, ordinal)));

async function assertRestricted(replica) {
  const { Config, HostConfig, BoundingCaps } = await replica.inspect();
  assert.deepEqual([Config.User, HostConfig.ReadonlyRootfs, HostConfig.Memory], ["1654:1654", true, 1 << 30]);
  assert.deepEqual(BoundingCaps ?? [], []);
}

test("the chart's replicas build one catalogue, share a cache, and keep the catalogue when every pod is replaced", async (t) => {
  const endpoint = await relay(t);
  const { name, cluster } = await installChart(t, { settings: { upstream: endpoint.url }, persistence: { enabled: true } });
  const workload = cluster.find("StatefulSet", name);
  await cluster.startService(`${name}-redis`);
  const [one, other] = await startTwo(cluster, workload);
  await assertRestricted(one);

  const [built, copied] = await Promise.all([one.untilCatalogued(), other.untilCatalogued()]);
  assert.deepEqual([built.triples, built.asOf], [800, copied.asOf]);
  const query = { query: "SELECT ?o { <urn:node:0> <urn:next> ?o }" };
  await one.text("/sparql", query);
  assert.match((await other.fetch("/sparql", query)).headers.get("Cache-Status"), /hit/);

  await cluster.deletePods();
  await cluster.startService(`${name}-redis`);
  for (const replica of await startTwo(cluster, workload)) {
    const found = await replica.json("/search", { q: "staton 17" });
    assert.deepEqual([found.nodes[0].id, found.index, found.asOf], ["urn:node:17", "catalog", built.asOf]);
  }
});

test("replicas on one existing claim share its catalogue without Redis", async (t) => {
  const { name, cluster } = await installChart(t, {
    settings: { upstream: (await relay(t)).url },
    persistence: { existingClaim: uniqueName() },
    redis: { enabled: false },
  });
  const one = await cluster.startReplica(cluster.find("Deployment", name), 0);
  const other = await cluster.startReplica(cluster.find("Deployment", name), 1);

  const [built, shared] = await Promise.all([one.untilCatalogued(), other.untilCatalogued()]);

  assert.equal(shared.asOf, built.asOf);
});

test("behind the Ingress, a client's budget holds on both replicas while Redis is full, and metrics are not published", async (t) => {
  const { name, cluster } = await installChart(t, {
    settings: { upstream: (await relay(t)).url, "client-rate": 0.001, "client-burst": 4, "redis-timeout": 30 },
    // The test is the ingress controller, and reaches the pods from inside their own network.
    ingress: { enabled: true, host: "sparql.example", trustedProxies: ["10.0.2.0/24", "127.0.0.1"] },
    redis: { image: images.redis, megabytes: 32 },
  });
  const redis = await cluster.startService(`${name}-redis`);
  const [one, other] = await startTwo(cluster, cluster.find("Deployment", name));
  const ask = (replica, client) => replica.status("/sparql", { query: "ASK {}" }, { headers: { "X-Forwarded-For": client } });

  const statuses = [await ask(one, "198.51.100.1"), await ask(other, "198.51.100.1"), await ask(one, "198.51.100.1")];
  const fill = ["-n", "1000", "-r", "1000000", "-c", "1", "set", "filler:__rand_int__", "x".repeat(100_000), "ex", "3600"];
  await run("redis-benchmark", ["-h", "127.0.0.1", "-p", `${redis}`, ...fill]);
  statuses.push(await ask(other, "198.51.100.1"), await ask(one, "198.51.100.1"), await ask(other, "198.51.100.1"));

  assert.match(await run("redis-cli", ["-h", "127.0.0.1", "-p", `${redis}`, "info", "stats"]), /evicted_keys:[1-9]/);
  assert.deepEqual(statuses, [200, 200, 200, 200, 429, 429]);
  assert.equal(await ask(one, "198.51.100.2"), 200);
  assert.deepEqual([await one.status("/metrics"), await one.metrics.status("/metrics")], [404, 200]);
});

test("each source gets its own secret, and every metric of the dashboard and the alerts is served", async (t) => {
  const [main, partner] = [await relay(t), await relay(t)];
  const secret = uniqueName();
  const values = {
    settings: { upstream: main.url, mirror: "urn:far" },
    secrets: { "upstream-token": { name: secret, key: "main" } },
    sources: {
      "our-partner": { settings: { upstream: partner.url }, secrets: { "upstream-token": { name: secret, key: "partner" } } },
    },
    redis: { enabled: false },
  };
  const { name, cluster } = await installChart(t, values);
  await cluster.addSecret(secret, { main: "main-token", partner: "partner-token" });
  const replica = await cluster.startReplica(cluster.find("Deployment", name), 0);

  const both = await replica.json("/region", [...Object.entries(walk), ["source", "default"], ["source", "our-partner"]]);
  await replica.text("/sparql", { query: "SELECT ?o { <urn:node:0> <urn:far>+ ?o }" });
  await replica.text("/sparql", { query: "ASK {}" });
  await replica.status("/around");
  await replica.untilCatalogued();

  assert.deepEqual(both.edges[0].sources, ["default", "our-partner"]);
  assert.deepEqual(new Set(main.authorizations), new Set(["Bearer main-token"]));
  assert.deepEqual(new Set(partner.authorizations), new Set(["Bearer partner-token"]));
  const monitoring = ["dashboard.json", "alerts.yaml"].map((file) => readFileSync(pathOf(`k8s/chart/${file}`), "utf8"));
  const names = new Set(monitoring.join().match(/\b(portolan|http|dotnet)_\w+/g));
  const metrics = await replica.text("/metrics");
  assert.deepEqual(
    [...names].filter((metric) => !metrics.includes(metric)),
    [],
  );
});

test("an overlay of the Kustomize base serves from two replicas that share Redis", async (t) => {
  const { name, cluster: withRedis } = await installChart(t, {});
  const redis = await withRedis.startService(`${name}-redis`);
  const [newName, newTag] = images.portolan.split(/:(?=[^:]+$)/);
  const literals = [`PORTOLAN_UPSTREAM=${(await relay(t)).url}`, `PORTOLAN_REDIS=${hostLoopback}:${redis}`];
  const overlay = {
    resources: ["base"],
    images: [{ name: "portolan", newName, newTag }],
    configMapGenerator: [{ name: "portolan", behavior: "merge", literals }],
  };
  const folder = scratchFolder(t, { "kustomization.yaml": JSON.stringify(overlay) });
  cpSync(pathOf("k8s/base"), join(folder, "base"), { recursive: true });
  const cluster = new Cluster(t, parseManifests(await run("kubectl", ["kustomize", folder])));

  const [one, other] = await startTwo(cluster, cluster.find("Deployment", "portolan"));

  await assertRestricted(one);
  assert.equal((await one.json("/region", walk)).edges.length, 5);
  assert.equal((await one.untilCatalogued()).asOf, (await other.untilCatalogued()).asOf);
});
