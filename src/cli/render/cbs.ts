import { InvalidArgumentError, Option } from "commander";
import {
  GEOGRAPHICAL_SCOPES,
  toCellBroadcast,
  type CellBroadcast,
  type CellBroadcastOptions,
} from "../../channels/wea/cell-broadcast.ts";
import type { Form } from "./form.ts";
import { defineWea, weaOptions, type WeaFlags } from "./wea.ts";

type CbsFlags = WeaFlags &
  Pick<CellBroadcastOptions, "scope" | "messageCode" | "updateNumber" | "tagLanguage">;

export const cbs: Form<CbsFlags> = {
  name: "cbs",
  summary: "the cell broadcast pages on the air, as a hex dump for text2pcap",
  channel: "WEA",
  define(command) {
    const scope = new Option("--scope <scope>", "the serial number's geographical scope");
    command
      .addOption(scope.choices(GEOGRAPHICAL_SCOPES).default("network"))
      .option("--message-code <n>", "0 to 1023; give each alert its own", parseWholeNumber, 0)
      .option("--update-number <n>", "0 to 15; add one for each Update", parseWholeNumber, 0)
      .option("--tag-language", "open each UCS-2 page with its language (coding scheme 0x11)");
    defineWea(command);
  },
  async prepare(flags) {
    const { scope, messageCode, updateNumber, tagLanguage } = flags;
    const options = { ...(await weaOptions(flags)), scope, messageCode, updateNumber, tagLanguage };
    return (alert) => {
      const result = toCellBroadcast(alert, options);
      return { text: hexDump(result), json: result, warnings: result.warnings };
    };
  },
};

/** A page is a packet at offset 0000, and all else is a comment. */
function hexDump({ messages, coordinates }: CellBroadcast): string {
  const hex = (value: number, digits: number): string => `0x${value.toString(16).padStart(digits, "0")}`;
  const lines = messages.flatMap((message) => [
    `# ${message.language} ${message.source}: identifier ${message.messageIdentifier}, ` +
      `serial number ${hex(message.serialNumber, 4)}, ` +
      `coding scheme ${hex(message.dataCodingScheme, 2)} (${message.encoding})`,
    ...message.pages.map((page) => `0000${page.replace(/../g, " $&")}`),
  ]);
  if (coordinates) lines.push(`# warning area coordinates: ${coordinates}`);
  return lines.join("\n");
}

function parseWholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}
