// Plays rendered manifests with podman. It stands in for what podman lacks: controllers, Services and the kubelet's probes.
import { join } from "node:path";
import { parseAllDocuments, stringify } from "yaml";
import { eventually, freePort, hostLoopback, inspect, logsOf, Replica, run, scratchFolder, uniqueName } from "./runtime.js";

const probes = ["startupProbe", "livenessProbe", "readinessProbe"];

export const parseManifests = (yaml) =>
  parseAllDocuments(yaml)
    .map((document) => document.toJS())
    .filter(Boolean);

export class Cluster {
  #test;
  #manifests;
  #prefix = uniqueName();
  #pods = new Set();
  #volumes = new Set();
  #services = new Map();

  constructor(test, manifests) {
    this.#test = test;
    this.#manifests = manifests;
    test.after(() => this.#remove());
  }

  find(kind, name) {
    return this.#manifests.find((manifest) => manifest.kind === kind && manifest.metadata.name === name);
  }

  /** Makes a Secret with these keys and values, in the form in which podman reads it. */
  async addSecret(name, values) {
    const encoded = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, btoa(value)]));
    const folder = scratchFolder(this.#test, { secret: JSON.stringify(encoded) });
    await run("podman", ["secret", "create", name, join(folder, "secret")]);
    this.#test.after(() => run("podman", ["secret", "rm", name]));
  }

  /** Starts a workload's only pod, and leads the address of its Service there. */
  async startService(name) {
    const address = `${name}:${this.find("Service", name).spec.ports[0].port}`;
    if (!this.#services.has(address)) {
      this.#services.set(address, await freePort());
    }
    const port = this.#services.get(address);
    await this.#play(this.find("Deployment", name), 0, [port]);
    return port;
  }

  /** Starts one of a workload's pods, and waits until its probes pass. */
  async startReplica(workload, ordinal) {
    const [container] = workload.spec.template.spec.containers;
    const ports = await Promise.all(container.ports.map(freePort));
    const pod = await this.#play(workload, ordinal, ports);
    const [replica, metrics] = ports.map((port) => new Replica(port));
    const id = `${pod}-${container.name}`;
    try {
      for (const probe of probes) {
        await eventually(() => replica.text(container[probe].httpGet.path), 90);
      }
    } catch (cause) {
      throw new Error(`${pod} did not become ready:\n${await logsOf(id, "podman")}`, { cause });
    }
    return Object.assign(replica, { metrics: metrics ?? replica, inspect: () => inspect(id, "podman") });
  }

  /** Deletes every pod. Only the claims stay. */
  async deletePods() {
    await Promise.all([...this.#pods].map((pod) => run("podman", ["pod", "rm", "--force", "--ignore", "--time=30", pod])));
    this.#pods.clear();
  }

  async #remove() {
    await this.deletePods();
    for (const volume of this.#volumes) {
      await run("podman", ["volume", "rm", "--force", volume]);
    }
  }

  async #play(workload, ordinal, hostPorts) {
    const name = `${this.#prefix}-${workload.metadata.name}-${ordinal}`;
    const spec = structuredClone(workload.spec.template.spec);
    const [container] = spec.containers;
    container.imagePullPolicy = "Never";
    container.ports = container.ports.map((port, index) => ({ ...port, hostIP: "127.0.0.1", hostPort: hostPorts[index] }));
    for (const probe of probes) {
      // podman would run curl inside the container, which has none.
      delete container[probe];
    }
    spec.volumes = this.#volumesOf(workload, name);

    const pod = { apiVersion: "v1", kind: "Pod", metadata: { name }, spec };
    const settings = this.#manifests.filter(({ kind }) => kind === "ConfigMap");
    let yaml = [...settings, pod].map((manifest) => stringify(manifest, { version: "1.1", lineWidth: 0 })).join("---\n");
    for (const [address, port] of this.#services) {
      yaml = yaml.replaceAll(address, `${hostLoopback}:${port}`);
    }

    this.#pods.add(name);
    const folder = scratchFolder(this.#test, { "pod.yaml": yaml });
    await run("podman", ["kube", "play", "--network=slirp4netns", join(folder, "pod.yaml")]);
    return name;
  }

  /** podman's volumes are not scoped to a pod, so each pod's own become claims with the pod's name. */
  #volumesOf(workload, pod) {
    const claims = (workload.spec.volumeClaimTemplates ?? []).map((claim) => ({ name: claim.metadata.name }));
    return [...(workload.spec.template.spec.volumes ?? []), ...claims].map((volume) => {
      if (volume.configMap) {
        this.#volumes.add(volume.configMap.name);
        return volume;
      }
      const claimName = volume.emptyDir ? uniqueName() : (volume.persistentVolumeClaim?.claimName ?? `${pod}-${volume.name}`);
      this.#volumes.add(claimName);
      return { name: volume.name, persistentVolumeClaim: { claimName } };
    });
  }
}
