const GROUPS = {
  xml: "The file is XML that can be read.",
  schema: "The OASIS schema of the alert's version.",
  cap: "What the standard requires in words, beyond its schema.",
  ipaws: "The IPAWS profile. An error here makes an aggregator refuse the alert.",
  guidance: "The element guidance and the datatype constraints. Never an error, unless you configure it so.",
  public: "The public feed. Most of these are conditions of every channel.",
  eas: "The Emergency Alert System.",
  nwem: "Non-Weather Emergency Messages on NOAA Weather Radio.",
  wea: "Wireless Emergency Alerts.",
};

/** Keeps element names and bars from being taken for Markdown. */
function cell(text) {
  return text
    .replace(/`[^`]*`|<\w+>/g, (code) => (code.startsWith("<") ? `\`${code}\`` : code))
    .replace(/[\\|]/g, "\\$&");
}

export function ruleReference(rules) {
  const lines = [
    "<!-- Written by `npm run docs:rules` from the rule table. Change the rule or its summary, not this page. -->",
    "",
    "# Rules",
    "",
    "Every rule that [`tocsin check`](check.md) applies. `tocsin explain RULE` prints one of them. Ids are permanent.",
    "",
    "A rule that applies to channel verdicts is a reason why an alert misses a channel. It does not make the alert",
    "invalid, and its level cannot be changed. An IPAWS alert has the code `IPAWSv1.0` and the scope `Public`.",
  ];
  for (const [group, description] of Object.entries(GROUPS)) {
    lines.push("", `## ${group}/`, "", description, "");
    lines.push("| Rule | Level | Applies to | Requirement | Source |", "|---|---|---|---|---|");
    for (const rule of rules) {
      if (!rule.id.startsWith(`${group}/`)) continue;
      lines.push(
        `| \`${rule.id}\` | ${rule.level} | ${rule.appliesTo} | ${cell(rule.summary)} | ${cell(rule.source)} |`,
      );
    }
  }
  return `${lines.join("\n")}\n`;
}
