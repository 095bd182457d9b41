import type { Alert } from "../../cap/alert.ts";
import { oneOf } from "../renderable.ts";
import { toCellBroadcast, type CellBroadcast, type CellBroadcastOptions } from "./cell-broadcast.ts";
import { toCmac, type Cmac, type CmacOptions } from "./cmac.ts";
import { toWeaTexts, type Wea, type WeaOptions } from "./texts.ts";

const FORMS = { text: toWeaTexts, cmac: toCmac, cbs: toCellBroadcast };
type Form = keyof typeof FORMS;

/**
 * Renders an alert for Wireless Emergency Alerts, as the texts that phones show, the CMAC message to a carrier,
 * or the cell broadcast pages on the air. It does not ask whether the alert qualifies: `check` does.
 *
 * @example toWea(alert).texts[0].text
 * @example toWea(alert, { form: "cmac", messageNumber: 4182 }).xml
 * @example toWea(alert, { form: "cbs", messageCode: 7 }).messages[0].pages
 * @throws TocsinError `cannot-render`, with every obstacle in `reasons`; `bad-option`.
 */
export function toWea(alert: Alert, options?: WeaOptions & { form?: "text" }): Wea;
export function toWea(alert: Alert, options: CmacOptions & { form: "cmac" }): Cmac;
export function toWea(alert: Alert, options: CellBroadcastOptions & { form: "cbs" }): CellBroadcast;
export function toWea(alert: Alert, options: WeaOptions & { form?: Form } = {}): Wea | Cmac | CellBroadcast {
  return FORMS[oneOf("form", options.form ?? "text", ["text", "cmac", "cbs"])](alert, options);
}
