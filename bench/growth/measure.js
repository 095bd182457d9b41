// node measure.js KIND BYTES...: prints the CPU time of each step, and the peak memory, at each size.
import { loadPlaces } from "../../dist/geo/index.js";
import { check } from "../../dist/index.js";
import { SERVICE_PATH } from "../../dist/protocol/names.js";
import { writeRequest } from "../../dist/protocol/requests.js";
import { sign, verify } from "../../dist/security/index.js";
import { createServer } from "../../dist/server/index.js";
import { embed } from "../../dist/xml/write.js";
import { KINDS, usualAlert } from "./kinds.js";

async function cpuOf(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** What cannot be signed, because it is over a limit, is sent as it is. */
function envelopeOf(xml, keystore) {
  try {
    const signed = sign(xml, keystore);
    return { signed, envelope: writeRequest("postCAP", embed(signed), {}, keystore) };
  } catch (error) {
    if (error.code !== "xml/size") throw error;
    return {
      signed: xml,
      envelope: writeRequest(
        "postCAP",
        embed(xml.replace(/<info>[^]*<\/info>/, "<!--x-->")),
        {},
        keystore,
      ).replace("<!--x-->", () => /<info>[^]*<\/info>/.exec(xml)[0]),
    };
  }
}

const [kind, ...sizes] = process.argv.slice(2);
const places = await loadPlaces();

async function measure(xml) {
  const server = await createServer({ rateLimit: 0 });
  const areas = [kind === "nationwide areas" ? "000000" : "053000"];
  const { signed, envelope } = envelopeOf(xml, await server.addCog({ id: 1, name: "Example", areas }));
  const read = async (path, init) => {
    const response = await fetch(server.url + path, init);
    if (response.status > 500) throw new Error(`${path} answered ${response.status}`);
    await response.body.pipeTo(new WritableStream());
  };
  const times = {
    check: await cpuOf(() => check(signed, { places })),
    verify: await cpuOf(() => verify(signed)),
    post: await cpuOf(() => read(SERVICE_PATH, { method: "POST", body: envelope })),
    feed: await cpuOf(() => read("/feeds/public.geojson")),
  };
  await server.close();
  return { times, peak: process.resourceUsage().maxRSS / 1024 };
}

await measure(usualAlert());
for (const size of sizes) console.log(JSON.stringify(await measure(KINDS[kind](Number(size)))));
