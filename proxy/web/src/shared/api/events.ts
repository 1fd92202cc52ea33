export interface ServerEvent {
  name: string;
  data: string;
}

/** Reads server-sent events from a response. EventSource will not do: it cannot POST, nor read a problem document. */
export async function* readEvents(response: Response): AsyncGenerator<ServerEvent> {
  let name = "";
  let data: string[] = [];
  for await (const line of readLines(response)) {
    if (line.startsWith("event:")) {
      name = line.slice("event:".length).trim();
    } else if (line.startsWith("data:")) {
      data.push(line.slice("data:".length));
    } else if (line.trim() === "" && data.length > 0) {
      yield { name, data: data.join("\n") };
      data = [];
    }
  }
}

async function* readLines(response: Response): AsyncGenerator<string> {
  if (!response.body) {
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (true) {
    const chunk = await reader.read();
    if (chunk.done) {
      return;
    }
    // Only the new text is split, as an answer can be one line of many megabytes.
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}
