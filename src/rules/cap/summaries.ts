export const CAP_SUMMARIES: Readonly<Record<string, string>> = {
  "cap/identifier":
    "`identifier` is not empty and holds no white space, comma, `<` or `&`, so that it can be referenced.",
  "cap/sender":
    "`sender` is not empty and holds no white space, comma, `<` or `&`, so that it can be referenced.",
  "cap/restriction": "A Restricted alert says in `restriction` who may have it.",
  "cap/restriction-unused": "Only a Restricted alert has a `restriction`.",
  "cap/addresses": "A Private alert lists its recipients in `addresses`.",
  "cap/quotes": "In `addresses` and `incidents`, double quotes come in pairs, each around a whole entry.",
  "cap/note": "An Exercise names the exercise in `note`, and an Error explains itself there.",
  "cap/references-required": "An Update, Cancel, Ack or Error names the messages that it acts on.",
  "cap/references-format":
    "From CAP 1.1 on, each reference is `sender,identifier,sent`, and white space separates them.",
  "cap/references-earlier": "A message references earlier messages only, and never its own identifier.",
  "cap/info": "An Alert or Update has an `info`.",
  "cap/time-offset":
    "A CAP 1.1 time ends in a numeric offset, never in `Z`. In CAP 1.2 the schema sees to this.",
  "cap/utc": "CAP 1.2 writes UTC as `-00:00`. Its schema lets `+00:00` through, and real issuers send it.",
  "cap/time-order": "An Alert or Update expires after it is sent and after it takes effect.",
  "cap/empty":
    "`event`, `areaDesc`, `resourceDesc` and `valueName` say something, though the schema lets them be empty.",
  "cap/assess": "The response `Assess` is not for public warnings. Tests may use it.",
  "cap/web": "`web` is a full, absolute URI.",
  "cap/mime-type": "`mimeType` is a type and a subtype, as in RFC 2046.",
  "cap/uri":
    "A resource that is not embedded has an absolute `uri`. A relative one only names embedded content.",
  "cap/deref-uri": "Embedded content is base64.",
  "cap/digest":
    "A digest is SHA-1 or a longer SHA, in base64 or hex. A SHA-1 matches any embedded file; a longer one is compared when the file is extracted or played.",
  "cap/polygon":
    "A polygon is at least four `latitude,longitude` pairs, of which the last repeats the first.",
  "cap/circle": "A circle is `latitude,longitude`, a space, and a radius in kilometers.",
  "cap/longitude":
    "Longitudes run from -180 to 180. A shape that goes further is read as crossing the antimeridian.",
  "cap/ceiling": "A `ceiling` comes with an `altitude`.",
  "cap/altitude":
    "`altitude` and `ceiling` are numbers of feet, the lower first. Before CAP 1.2 the schema takes any text.",
};
