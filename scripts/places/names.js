// The atlases give a bare name, so that Baltimore County and Baltimore city are both "Baltimore".

const ALASKA = {
  "Census Area": "016 050 063 066 070 105 158 180 198 240 261 290",
  "City and Borough": "110 220 275 282",
  Municipality: "020 230",
};
const BY_STATE = {
  AK: "Borough",
  LA: "Parish",
  PR: "Municipio",
  VI: "Island",
  MP: "Municipality",
  AS: "District",
};
const BARE = ["11001", "32510", "60030", "60040", "66010"];

/** What the Census Bureau puts after the name, if anything. */
export function suffixOf(letters, fips) {
  const county = fips.slice(2);
  if (county === "000" || BARE.includes(fips)) return "";
  if (letters === "CT" && county >= "110") return "Planning Region";
  if (["MD", "MO", "VA"].includes(letters) && county >= "510") return "city";
  const alaskan = letters === "AK" && Object.keys(ALASKA).find((kind) => ALASKA[kind].includes(county));
  return alaskan || (BY_STATE[letters] ?? "County");
}
