import { expect } from "vitest";
import { anAlert, same } from "./alerts.ts";

export const IN_2011 = { edition: "2011" };
export const EARLIER = "oem.example.org,earlier-1,2026-05-04T15:00:00-05:00";

/** A rule's case: the example alert with `changes`, as `anAlert` takes them. */
export const given = (changes = {}, message?, options?) => ({ input: anAlert(changes), message, options });
export const given2011 = (changes = {}, message?) => given(changes, message, IN_2011);

/** Changes that give the alert this SAME event and WEA class. */
export const event = (code, WEAHandling = "Imminent Threat", info = {}) => ({
  info: { eventCode: same(code), ...info },
  parameters: { WEAHandling },
});

/** Changes that make the alert last this many minutes. */
export function lasting(minutes) {
  const local = new Date(Date.parse("2026-05-04T15:30:00Z") + minutes * 60_000).toISOString();
  return { info: { expires: `${local.slice(0, 19)}-05:00` } };
}

/** A simple polygon of this many points, the closing one included. */
export function ring(points) {
  const corners = Array.from({ length: points - 1 }, (_, index) => {
    const angle = (2 * Math.PI * index) / (points - 1);
    return `${(35.2 + Math.sin(angle) / 10).toFixed(4)},${(-97.3 + Math.cos(angle) / 10).toFixed(4)}`;
  });
  return [...corners, corners[0]].join(" ");
}

/** The reasons of the `cannot-render` error that `render` must throw. */
export function refusalOf(render) {
  try {
    render();
  } catch (error) {
    expect(error).toMatchObject({ name: "TocsinError", code: "cannot-render" });
    return error.reasons;
  }
  throw new Error("It rendered.");
}
