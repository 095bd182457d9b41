export { loadPlaces, type Place, type Places } from "./places.ts";
