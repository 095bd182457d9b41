import {
  control,
  latLngBounds,
  map as leaflet,
  tileLayer,
  type LatLngBounds,
  type Map as Leaflet,
} from "leaflet";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { settings } from "../settings.ts";
import { useShared } from "../shared.ts";
import { theme } from "../shell/theme.ts";
import { Button } from "../ui/button.tsx";
import { boundsOf, type Figure } from "./figure.ts";
import { FigureLayer } from "./figures.ts";
import { OutlineLayer } from "./outlines.ts";
import { PALETTES } from "./palette.ts";
import { usePlaces } from "./places.ts";
import "leaflet/dist/leaflet.css";
import "./map.css";

const MAINLAND = latLngBounds([24.5, -124.8], [49.4, -66.9]);

interface MapProps {
  label: string;
  figures: readonly Figure[];
  /** What the view is fitted to: the figures, unless given. */
  frame?: readonly Figure[];
  /** The view is fitted when this changes, and otherwise stays where the user put it. */
  frameKey: unknown;
  highlight?: Figure | undefined;
  /** For a map that fills the page. Any other leaves the wheel to scroll the page. */
  wheel?: boolean;
  onPick?: (figures: Figure[]) => void;
  onMove?: (view: LatLngBounds) => void;
  onReady?: (map: Leaflet) => void;
  children?: ComponentChildren;
}

export function MapView(props: MapProps): JSX.Element {
  const { label, figures, frame = figures, frameKey, highlight, children } = props;
  const latest = useRef(props);
  latest.current = props;
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<Leaflet>();
  const layer = useRef<FigureLayer>(undefined);
  const palette = PALETTES[useShared(theme)];
  const places = usePlaces();

  useLayoutEffect(() => {
    const made = createMap(element.current!, props.wheel ?? false);
    made.on("click", ({ latlng }) => latest.current.onPick?.(layer.current?.at(latlng) ?? []));
    made.on("moveend", () => latest.current.onMove?.(made.getBounds()));
    const observer = new ResizeObserver(() => made.invalidateSize());
    observer.observe(element.current!);
    setMap(made);
    props.onReady?.(made);
    return () => {
      observer.disconnect();
      // The layers go first, in the effects below.
      setTimeout(() => made.remove());
    };
  }, []);

  function fit(): void {
    const boxes = frame.filter(({ patches }) => patches.length > 0).map(boundsOf);
    const view = boxes.reduce((all, box) => all.extend(box), latLngBounds([]));
    const maxZoom = settings.tiles ? 14 : maxZoomFor(view);
    map?.fitBounds(view.isValid() ? view : MAINLAND, { maxZoom, padding: [28, 28], animate: false });
  }
  useLayoutEffect(fit, [map, frameKey]);

  useEffect(() => {
    if (!map || !places.value) return undefined;
    const outlines = [new OutlineLayer(places.value, palette).addTo(map)];
    if (settings.tiles) outlines.push(new OutlineLayer(places.value, palette, true).addTo(map));
    return () => outlines.forEach((each) => each.remove());
  }, [map, places.value, palette]);

  useEffect(() => {
    const made = (layer.current = map && new FigureLayer(map, palette));
    return () => made?.remove();
  }, [map, palette]);
  useEffect(() => layer.current?.show(figures), [map, palette, figures]);
  useEffect(() => layer.current?.highlight(highlight), [map, palette, figures, highlight]);

  const credit = settings.tiles?.attribution;
  return (
    <div class="map" aria-busy={!places.value && !places.error}>
      <div
        ref={element}
        role="application"
        aria-label={`${label}. Arrow keys move it, and plus and minus zoom.`}
      />
      <div class="map-buttons">
        <Button small icon="plus" label="Zoom in" onClick={() => map?.zoomIn()} />
        <Button small icon="minus" label="Zoom out" onClick={() => map?.zoomOut()} />
        <Button small icon="frame" label="Show everything" onClick={fit} />
      </div>
      {credit && <p class="map-credit">{credit}</p>}
      {!places.value && (
        <p class="map-message" role="status">
          {places.error
            ? "The outlines could not be loaded, so whole counties are not drawn. Reload the page."
            : "Loading outlines…"}
        </p>
      )}
      {children}
    </div>
  );
}

/** With only outlines to go by, a county's border is kept in sight unless the shape would then be a speck. */
function maxZoomFor(view: LatLngBounds): number {
  const meters = view.isValid() ? view.getSouthWest().distanceTo(view.getNorthEast()) : 0;
  return meters > 0 && meters < 12_000 ? 12 : 10;
}

function createMap(element: HTMLElement, scrollWheelZoom: boolean): Leaflet {
  // Leaflet's own controls take HTML and are links without names. Its zoom animation outlives a closed map.
  const map = leaflet(element, {
    zoomControl: false,
    attributionControl: false,
    zoomAnimation: false,
    fadeAnimation: false,
    scrollWheelZoom,
    minZoom: 2,
    maxZoom: 17,
  }).fitBounds(MAINLAND);
  control.scale({ position: "bottomleft", metric: false }).addTo(map);
  if (settings.tiles) tileLayer(settings.tiles.template, { zIndex: 2, className: "streets" }).addTo(map);
  return map;
}
