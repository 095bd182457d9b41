import type { Info } from "../../cap/alert.ts";
import { isSameGeocode } from "../../cap/values.ts";
import { shapesOf } from "../../geo/shapes.ts";
import { GUIDE, PRACTICE } from "../wording.ts";
import type { WeaRule } from "./class.ts";

/** An alert that fails one of these has texts, but no area that can be broadcast. */
export const AREA_GATES: readonly WeaRule[] = [
  {
    id: "wea/area",
    level: "error",
    source: `${GUIDE}, sections 7.1, item 13, and 8.4`,
    check({ info }, report) {
      if (
        info.area.some(
          ({ polygon, circle, geocode }) => polygon[0] || circle[0] || geocode.some(isSameGeocode),
        )
      )
        return;
      report(
        info.area[0] ?? info,
        "There is no SAME geocode, polygon or circle to say where to broadcast.",
        "Give a shape, and a SAME geocode for each county that it touches.",
      );
    },
  },
  {
    id: "wea/shapes",
    level: "error",
    edition: "current",
    source: PRACTICE,
    check({ blocks, limits }, report) {
      const limit = limits.wea.shapes ?? Infinity;
      for (const info of blocks) {
        const shapes = info.area.reduce(
          (sum, { polygon, circle }) => sum + polygon.length + circle.length,
          0,
        );
        if (shapes <= limit) continue;
        report(
          [info, "area"],
          `There are ${shapes} shapes; WEA takes ${limit}.`,
          "Merge neighboring shapes.",
        );
      }
    },
  },
  {
    id: "wea/points",
    level: "error",
    edition: "current",
    source: PRACTICE,
    check({ blocks, limits }, report) {
      const limit = limits.wea.points ?? Infinity;
      for (const info of blocks) {
        const points = countPoints(info);
        if (points <= limit) continue;
        report(
          [info, "area"],
          `The shapes have ${points} points; WEA takes ${limit}.`,
          "Simplify the polygons.",
        );
      }
    },
  },
  {
    id: "wea/polygon-points",
    level: "error",
    edition: "2011",
    source: `${GUIDE}, section 8.4.1, item 7`,
    check({ info, limits }, report) {
      const limit = limits.wea.polygonPoints ?? Infinity;
      for (const area of info.area) {
        for (const [index, polygon] of shapesOf(area).polygons.entries()) {
          if (polygon.kind !== "polygon" || polygon.points.length <= limit) continue;
          const message = `A polygon has ${polygon.points.length} points; WEA takes ${limit}.`;
          return report([area, "polygon", index], message, "Simplify it.");
        }
      }
    },
  },
];

/** A circle counts as one point, and a polygon's closing point counts. */
function countPoints(info: Info): number {
  let points = 0;
  for (const area of info.area) {
    for (const shape of shapesOf(area).readable) points += shape.kind === "polygon" ? shape.points.length : 1;
  }
  return points;
}
