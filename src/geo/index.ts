export { covers, type Location } from "./covers.ts";
export { type AreaCollection, type AreaFeature, type AreaProperties, toGeoJson } from "./geojson.ts";
export { loadPlaces, type Place, type Places } from "./places.ts";
export type { GeoOptions, Reading } from "./reading.ts";
export { simplify } from "./simplify.ts";
