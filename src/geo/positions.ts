/** The one place where points become GeoJSON positions, which put longitude first, and back. */
import type { Patch, Point } from "./shapes.ts";

/** Longitude, then latitude. */
export type Position = [number, number];

export interface MultiPolygon {
  type: "MultiPolygon";
  coordinates: Position[][][];
}

export function toPosition({ latitude, longitude }: Point): Position {
  return [longitude, latitude];
}

export function fromPosition([longitude, latitude]: Position): Point {
  return { latitude, longitude };
}

export function toMultiPolygon(patches: readonly Patch[]): MultiPolygon {
  return {
    type: "MultiPolygon",
    coordinates: patches.map((rings) => rings.map((ring) => ring.map(toPosition))),
  };
}

export function fromCoordinates(coordinates: Position[][][]): Patch[] {
  return coordinates.map((rings) => rings.map((ring) => ring.map(fromPosition)));
}
