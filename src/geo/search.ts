/** For finding alerts by place: boxes to index, and the exact test for what the index finds. Both read `refined`. */
import type { Area, Placed } from "../cap/alert.ts";
import { type Box, boxOf } from "./box.ts";
import { covers } from "./covers.ts";
import type { Places } from "./places.ts";
import { fromPosition, patchesInGeoJson, type Position } from "./positions.ts";
import { groundKeyOf, type Layer, layersOf } from "./reading.ts";
import { Region } from "./region.ts";
import type { Point } from "./shapes.ts";
import { patchOf, wrapLongitude } from "./sphere.ts";

/** A circle is drawn through points on it, so the drawing falls short of it by a thousandth. */
const CIRCLE_MARGIN = 1.01;

/**
 * Boxes that together hold every area of the alert, none crossing the antimeridian: for each area block, one for
 * the western hemisphere and one for the eastern, where it has ground.
 */
export function boundsOf(alert: Placed, places: Places): Box[] {
  const boxes = new Map<string, Box>();
  for (const { shapes, codes } of distinctLayers(alert)) {
    const patches = [
      ...shapes.map((shape) =>
        patchOf(shape.kind === "circle" ? { ...shape, radius: shape.radius * CIRCLE_MARGIN } : shape),
      ),
      ...codes.flatMap((code) => places.patchesOf(code)),
    ];
    const pieces = patches.flatMap(([outer]) => cornersOnTheMap(boxOf(outer!)));
    for (const western of [true, false]) {
      const corners = pieces.filter(([southwest]) => southwest.longitude < 0 === western).flat();
      const box = boxOf(corners);
      if (corners.length > 0) boxes.set(JSON.stringify(box), box);
    }
  }
  return [...boxes.values()];
}

/**
 * Whether any area of the alert meets a GeoJSON `Point`, or any GeoJSON made of polygons.
 * @throws TocsinError `bad-geojson`, `bad-location`
 */
export function intersects(alert: Placed, geometry: unknown, places: Places): boolean {
  const { type, coordinates } = (geometry ?? {}) as Record<string, unknown>;
  if (type === "Point" && Array.isArray(coordinates)) {
    return covers(alert, fromPosition(coordinates as Position), { places });
  }
  const wanted = new Region(patchesInGeoJson(geometry));
  return distinctLayers(alert).some(
    ({ shapes, codes }) =>
      shapes.some((shape) => wanted.intersects(new Region([patchOf(shape)]))) ||
      codes.some((code) => wanted.intersects(places.regionOf([code]))),
  );
}

/** Each language repeats the same areas. */
export function distinctAreas(alert: Placed): Area[] {
  const areas = alert.info.flatMap((info) => info.area);
  const distinct = new Map(areas.map((area) => [groundKeyOf(area), area]));
  return [...distinct.values()];
}

export function distinctLayers(alert: Placed): Layer[] {
  return distinctAreas(alert).flatMap((area) => layersOf(area, {}));
}

function cornersOnTheMap({ west, south, east, north }: Box): [Point, Point][] {
  const [from, to] = east - west >= 360 ? [-180, 180] : [wrapLongitude(west), wrapLongitude(east)];
  const corners = (left: number, right: number): [Point, Point] => [
    { latitude: south, longitude: left },
    { latitude: north, longitude: right },
  ];
  return from <= to ? [corners(from, to)] : [corners(from, 180), corners(-180, to)];
}
