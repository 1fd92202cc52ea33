export interface ServerEvent {
  name: string;
  data: string;
}

/** Reads server-sent events from a response. EventSource will not do: it cannot POST, nor read a problem document. */
export async function* readEvents(response: Response): AsyncGenerator<ServerEvent> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  let name = "";
  let data: string[] = [];
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    // Only the new text is split, as an answer can be one line of many megabytes.
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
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
}
