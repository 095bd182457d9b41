// The other process of the stream suite: it opens the streams, posts each alert and times its arrival at each.
import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const [{ url, token, readers, alerts }] = await once(process, "message");
let arrived;

for (let n = 0; n < readers; n++) {
  const [response] = await once(get(`${url}/api/v1/stream`, { agent: false }), "response");
  response.on("data", (chunk) => chunk.includes("event: alert") && arrived());
}

const rounds = [];
for (const body of alerts) {
  await sleep(50);
  const times = [];
  const start = performance.now();
  const everywhere = new Promise((resolve) => {
    arrived = () => times.push(performance.now() - start) === readers && resolve();
  });
  const response = await fetch(`${url}/api/v1/alerts`, {
    method: "POST",
    body,
    headers: { authorization: `Bearer ${token}` },
  });
  const receipt = await response.json();
  if (!receipt.channels?.includes("PUBLIC")) throw new Error(`The post failed: ${JSON.stringify(receipt)}`);
  await everywhere;
  rounds.push(times);
}
process.send(rounds, () => process.exit());
