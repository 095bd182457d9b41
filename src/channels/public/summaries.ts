export const PUBLIC_SUMMARIES: Readonly<Record<string, string>> = {
  "public/valid": "An alert with any error goes to no channel.",
  "public/ipaws-code":
    "Only an alert with the <code> IPAWSv1.0 goes to any channel, and none in CAP 1.0, for which IPAWS has no profile.",
  "public/scope": "Only an alert of scope Public goes to any channel.",
  "public/status":
    "Only an alert of status Actual goes to any channel. That holds for tests meant for the public too.",
  "public/restriction": "An alert with a <restriction> goes to no channel, even when its scope is Public.",
  "public/msg-type":
    "Only an Alert, Update or Cancel goes to any channel. In the 2011 edition, NWEM also takes an Error as a correction.",
  "public/info": "Only a Cancel can go to a channel without an <info>.",
  "public/expired": "An alert that has expired goes to no channel. A Cancel's own <expires> does not matter.",
  "public/demonstration": "The event code DMO goes to no channel.",
  "public/repeated-language":
    "Channels use only the first <info> of a language, so each language should have one.",
  "public/blocked":
    "A BLOCKCHANNEL parameter that names PUBLIC, in any <info>, keeps the alert off that channel.",
};
