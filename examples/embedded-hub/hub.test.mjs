// An aggregator inside your own test. Run it with: node --test examples/embedded-hub/hub.test.mjs
import assert from "node:assert/strict";
import { test } from "node:test";
import { cancel, compose, toXml } from "tocsin";
import { IpawsClient } from "tocsin/client";
import { loadPlaces } from "tocsin/geo";
import { createServer } from "tocsin/server";

await test("an evacuation order reaches phones, and a Cancel ends it", async (t) => {
  const hub = await createServer();
  t.after(() => hub.close());
  const keystore = await hub.addCog({ id: 120001, name: "Example County", areas: ["040027"] });
  const client = new IpawsClient({ url: hub.url, keystore });
  const inForce = async () => (await (await fetch(`${hub.url}/api/v1/alerts?inForce=true`)).json()).alerts;

  const options = {
    agency: { sender: "oem.example.org", name: "Example County" },
    places: await loadPlaces(),
  };
  const alert = compose({ event: "EVI", place: "Norman", area: { circle: "35.22,-97.35 3" } }, options);
  const receipt = await client.postCap(toXml(alert));
  assert.ok(receipt.channels.includes("WEA"), JSON.stringify(receipt.statuses));
  assert.equal((await inForce()).length, 1);

  await client.postCap(toXml(cancel(alert, { note: "Sent in error." }, options)));
  assert.equal((await inForce()).length, 0);
});
