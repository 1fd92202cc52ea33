import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parse, stringify } from "yaml";
import { parseManifests } from "./cluster.js";
import { pathOf, run, scratchFolder } from "./runtime.js";

const alerts = pathOf("k8s/chart/alerts.yaml");
const requests = "http_server_request_duration_seconds_count";

// Each series has a value a minute for two hours, in promtool's notation. All alerts are silent on these.
const healthy = {
  "up{}": "1x120",
  [`${requests}{http_route="/readyz", http_response_status_code="200"}`]: "0+12x120",
  [`${requests}{http_route="/sparql", http_response_status_code="200"}`]: "0+100x120",
  [`${requests}{http_route="/sparql", http_response_status_code="504"}`]: "0+1x120",
  "portolan_explorations_waiting{}": Array(40).fill("0 3 5").join(" "),
  'portolan_query_duration_seconds_count{outcome="answered"}': "0+10x120",
  'portolan_query_duration_seconds_count{outcome="failed"}': "0+1x120",
  'portolan_catalog_ready{source="default"}': "1x120",
  'portolan_catalog_build_duration_seconds_count{source="default", outcome="failed"}': "_x60 1x60",
  'portolan_mirror_age_seconds{predicate="urn:p"}': "200x120",
  'portolan_mirror_triples{predicate="urn:p"}': "5000x120",
  'portolan_source_request_duration_seconds_count{source="a", outcome="ok"}': "0+10x120",
};

// What each alert is for, as changes to the healthy series.
const faults = {
  PortolanDown: { "up{}": "0x120" },
  PortolanEndpointFailing: { [`${requests}{http_route="/readyz", http_response_status_code="503"}`]: "0+24x120" },
  PortolanRequestsFailing: { [`${requests}{http_route="/sparql", http_response_status_code="504"}`]: "0+10x120" },
  PortolanOverloaded: { "portolan_explorations_waiting{}": "2x120" },
  PortolanEvaluatedQueriesFailing: { 'portolan_query_duration_seconds_count{outcome="failed"}': "0+5x120" },
  PortolanCatalogBuildsFailing: { 'portolan_catalog_ready{source="default"}': "0x120" },
  PortolanMirrorUnusable: { 'portolan_mirror_triples{predicate="urn:p"}': "0x120" },
  PortolanSourceFailing: { 'portolan_source_request_duration_seconds_count{source="a", outcome="throttled"}': "0+9x120" },
};

function scenario(changes, firing) {
  const series = Object.entries({ ...healthy, ...changes });
  return {
    name: firing.join() || "healthy",
    interval: "1m",
    input_series: series.map(([name, values]) => ({
      series: name.replace("{", '{job="our-portolan", namespace="data", '),
      values,
    })),
    promql_expr_test: [
      {
        expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
        eval_time: "100m",
        exp_samples: firing.map((alert) => ({ labels: `{alertname="${alert}"}`, value: 1 })),
      },
    ],
  };
}

async function assertAlertsFire(t, rules) {
  const tests = [scenario({}, []), ...Object.entries(faults).map(([alert, changes]) => scenario(changes, [alert]))];
  const folder = scratchFolder(t, {
    "rules.yaml": stringify(rules),
    "tests.yaml": stringify({ rule_files: ["rules.yaml"], tests }),
  });

  await run("promtool", ["check", "rules", join(folder, "rules.yaml")]);
  await run("promtool", ["test", "rules", join(folder, "tests.yaml")]);
  assert.deepEqual(
    rules.groups[0].rules.map((rule) => rule.alert),
    Object.keys(faults),
  );
}

test("each alert fires on its own fault alone", (t) => assertAlertsFire(t, parse(readFileSync(alerts, "utf8"))));

test("the chart's alerts do so for its own release", async (t) => {
  const yaml = await run("helm", ["template", "our", pathOf("k8s/chart"), "--namespace=data", "--set=alerts.enabled=true"]);
  const { spec } = parseManifests(yaml).find((manifest) => manifest.kind === "PrometheusRule");

  assert.doesNotMatch(JSON.stringify(spec), /job=~/);
  await assertAlertsFire(t, spec);
});

test("the dashboard's queries are valid", async (t) => {
  const { panels } = JSON.parse(readFileSync(pathOf("k8s/chart/dashboard.json"), "utf8"));
  const rules = panels.map(({ id, targets }) => ({
    record: `panel_${id}`,
    expr: targets[0].expr.replace("$__rate_interval", "5m"),
  }));
  const folder = scratchFolder(t, { "rules.yaml": stringify({ groups: [{ name: "dashboard", rules }] }) });

  assert.match(await run("promtool", ["check", "rules", join(folder, "rules.yaml")]), new RegExp(`${panels.length} rules found`));
});
