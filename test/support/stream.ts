import { onTestFinished } from "vitest";

/** Opens a hub's event stream. `next` gives the next event that has data, or `undefined` once the stream has ended. */
export async function follow(url, { query = "", headers = {} } = {}) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const response = await fetch(`${url}/api/v1/stream${query}`, { headers, signal: stop.signal });
  const events = eventsOf(response.body.pipeThrough(new TextDecoderStream()));
  const next = async () => (await events.next()).value;
  return {
    next,
    /** The events up to and including this id. */
    async until(id) {
      const seen = [await next()];
      while (seen.at(-1).id < id) seen.push(await next());
      return seen;
    },
  };
}

async function* eventsOf(chunks) {
  let pending = "";
  for await (const chunk of chunks) {
    const frames = (pending + chunk).split("\n\n");
    pending = frames.pop();
    for (const frame of frames) {
      const [, id, event, data] = /^id: (\d+)\nevent: (\w+)\ndata: (.*)$/s.exec(frame) ?? [];
      if (data) yield { id: Number(id), event, ...JSON.parse(data) };
    }
  }
}
