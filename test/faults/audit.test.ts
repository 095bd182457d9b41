import { expect, test } from "vitest";
import { audit } from "./audit.js";

const COPY = { digest: "d" };
const SENT = { digest: "d", key: "k", taken: true };

function findings({ accepted = 1, repeated = 0, stored = [COPY], requests = [SENT] }) {
  const found = audit({
    posts: new Map([["a", { digest: "d", accepted, repeated }]]),
    stored: new Map([["a", stored]]),
    requests: new Map([["a", requests]]),
  });
  return Object.keys(found).filter((name) => found[name].length > 0);
}

test.each([
  [{}, []],
  [{ requests: [{ ...SENT, taken: false }, SENT, SENT] }, []],
  [{ accepted: 0, stored: [], requests: [] }, []],
  [{ stored: [], requests: [] }, ["lost", "undelivered"]],
  [{ accepted: 0, repeated: 1, stored: [], requests: [] }, ["lost", "undelivered"]],
  [{ stored: [{ digest: "x" }] }, ["altered"]],
  [{ requests: [{ ...SENT, digest: "x" }] }, ["altered"]],
  [{ requests: [{ ...SENT, taken: false }] }, ["undelivered"]],
  [{ accepted: 0, requests: [] }, ["undelivered"]],
  [{ accepted: 2 }, ["routed twice"]],
  [{ stored: [COPY, COPY] }, ["routed twice"]],
  [{ requests: [SENT, { ...SENT, key: "other" }] }, ["routed twice"]],
  [{ accepted: 0, stored: [] }, ["delivered but not stored"]],
])("the fault run's audit of %j finds %j", (records, expected) => {
  expect(findings(records)).toEqual(expected);
});
