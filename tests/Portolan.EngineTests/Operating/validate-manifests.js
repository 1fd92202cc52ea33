// Validates the YAML on standard input against the Kubernetes schemas, and prints its documents as a JSON array.
import { text } from "node:stream/consumers";
import { parseAllDocuments } from "yaml";

const manifests = parseAllDocuments(await text(process.stdin), { version: "1.1" })
  .map((document) => document.toJS())
  .filter(Boolean);
for (const manifest of manifests) {
  const models = manifest.apiVersion.startsWith("monitoring.") ? "@kubernetes-models/prometheus-operator" : "kubernetes-models";
  const model = await import(`${models}/${manifest.apiVersion}/${manifest.kind}`);
  new model[manifest.kind](manifest).validate();
}
console.log(JSON.stringify(manifests));
