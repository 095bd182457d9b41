// From the start of a signed, durable post to its arrival at each of 1,000 readers in another process.
import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addCog, keystoreOf } from "../../dist/aggregator/cogs.js";
import { issueToken } from "../../dist/aggregator/tokens.js";
import { compose, toXml } from "../../dist/index.js";
import { sign } from "../../dist/security/index.js";
import { startServer } from "../../dist/server/server.js";
import { median } from "../measure.js";

const READERS = 1000;
const POSTS = 200;
const WARM_UP = 10;
const COG = 120001;

export default async function () {
  const data = mkdtempSync(join(tmpdir(), "tocsin-bench-"));
  const { url, hub, close } = await startServer({ data, rateLimit: 0 });
  try {
    await addCog(hub, { id: COG, name: "Benchmark", areas: ["040000"] });
    const keystore = await keystoreOf(hub, COG);
    const { token } = await issueToken(hub, COG);
    const description = { event: "EVI", place: "Norman", area: { circle: "35.22,-97.35 3" } };
    const options = { agency: { sender: "oem.example.org", name: "Example County" }, places: hub.places };
    const alerts = Array.from({ length: WARM_UP + POSTS }, () =>
      sign(toXml(compose(description, options)), keystore),
    );

    const child = fork(new URL("../readers.js", import.meta.url));
    child.send({ url, token, readers: READERS, alerts });
    const rounds = await new Promise((resolve, reject) => {
      child
        .once("message", resolve)
        .once("exit", (code) => code !== 0 && reject(new Error("The readers failed.")));
    });
    const times = rounds
      .slice(WARM_UP)
      .flat()
      .sort((a, b) => a - b);
    const [middle, p99] = [median(times), times[Math.floor(times.length * 0.99)]].map((ms) => ms.toFixed(1));
    console.log(
      `post to ${READERS} stream readers: median ${middle} ms; 99th percentile ${p99} ms (goal: under 100)`,
    );
  } finally {
    await close();
    rmSync(data, { recursive: true });
  }
}
