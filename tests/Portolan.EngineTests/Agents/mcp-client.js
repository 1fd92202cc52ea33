// Drives a server with the official TypeScript client. The plan comes on standard input, and what was seen is printed.
import { json } from "node:stream/consumers";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const plan = await json(process.stdin);
const seen = [];
for (const { url, command, args, revision } of plan.connections) {
  const versionNegotiation = revision ? { mode: { pin: revision } } : undefined;
  const client = new Client({ name: "portolan-tests", version: "1" }, { versionNegotiation });
  const errors = [];
  client.onerror = (error) => errors.push(error.message);
  await client.connect(url ? new StreamableHTTPClientTransport(new URL(url)) : new StdioClientTransport({ command, args }));

  const { tools } = await client.listTools();
  const answers = {};
  for (const { name, description } of tools) {
    const example = description.split("Example: ")[1];
    const given = example ? JSON.parse(example) : plan.arguments[name];
    const result = await client.callTool({ name, arguments: given });
    answers[name] = result.content[0].text;
    if (result.isError) {
      errors.push(`${name}: ${answers[name]}`);
    }
  }

  for (const { name, uri } of (await client.listResources()).resources) {
    answers[`resource ${name}`] = (await client.readResource({ uri })).contents[0].text;
  }

  seen.push({ tools, answers, errors: [...errors] });
  await client.close();
}

console.log(JSON.stringify(seen));
