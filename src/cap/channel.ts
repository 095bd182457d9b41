import type { Alert } from "./alert.ts";
import { parametersNamed } from "./values.ts";

export const CHANNELS = ["PUBLIC", "EAS", "NWEM", "WEA"] as const;
export type Channel = (typeof CHANNELS)[number];

/** Reads a channel's name in any case. FEMA says `CMAS` for WEA, and its 2011 queries say `RSS` for PUBLIC. */
export function channelNamed(name: string): Channel | undefined {
  const upper = name.toUpperCase();
  if (upper === "CMAS") return "WEA";
  if (upper === "RSS") return "PUBLIC";
  return CHANNELS.find((channel) => channel === upper);
}

/** Whether a `BLOCKCHANNEL` parameter in any `info` names the channel, or `CAPEXCH`, the exchange between COGs. */
export function blocks(alert: Alert, channel: Channel | "CAPEXCH"): boolean {
  return alert.info.some((info) =>
    parametersNamed(info, "BLOCKCHANNEL").some(
      ({ value }) => (channelNamed(value) ?? value.toUpperCase()) === channel,
    ),
  );
}
