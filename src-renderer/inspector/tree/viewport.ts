import { computed, ref, watch, type Ref } from 'vue';
import type { Spacing } from '../../../src-shared/inspector/tree-labels';
import { LEVEL_HEIGHT, type Point } from '../../../src-shared/inspector/tree-layout';

export interface Size {
  width: number;
  height: number;
}

/** A place in a layout. */
export interface Spot {
  x: number;
  depth: number;
}

/**
 * Below its natural size a tree is squeezed while its labels keep their size, and above it the whole
 * is magnified. So text is never too small to read.
 */
export interface Camera extends Spacing {
  magnify: number;
  /** Where the layout's left edge and top level are, in the stage's pixels. */
  origin: Point;
}

export interface Viewport {
  camera: Readonly<Ref<Camera>>;
  canZoomIn: Readonly<Ref<boolean>>;
  canZoomOut: Readonly<Ref<boolean>>;
  /** Keeps the point `about` still. */
  zoomBy: (factor: number, about?: Point) => void;
  panBy: (x: number, y: number) => void;
  /** Pans no further than it takes to have the spot in sight. */
  reveal: (spot: Spot) => void;
  fit: () => void;
  toStage: (spot: Spot) => Point;
}

const MARGIN = { side: 28, top: 24, bottom: 40 };
const LARGEST_FIT = 1.75;
const LARGEST_SCALE = 3;
/** How far a tree can be dragged past the stage's edges, as a share of the stage. */
const SLACK = 0.4;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function useViewport(stage: Ref<Size>, content: Ref<{ width: number; depth: number }>): Viewport {
  /** 1 shows the whole. */
  const zoom = ref(1);
  /** How far the content's middle is from the stage's. */
  const offset = ref<Point>({ x: 0, y: 0 });

  const room = computed((): Size => ({
    width: Math.max(1, stage.value.width - 2 * MARGIN.side),
    height: Math.max(1, stage.value.height - MARGIN.top - MARGIN.bottom),
  }));
  const fitted = computed(() => {
    const { width, depth } = content.value;
    const tallest = Math.max(1, room.value.height / ((depth + 0.5) * LEVEL_HEIGHT));
    const scale = Math.min(room.value.width / width, tallest, LARGEST_FIT);
    return { scale, levelHeight: Math.min(LEVEL_HEIGHT, room.value.height / Math.max(1, scale) / depth) };
  });
  const largestZoom = computed(() => LARGEST_SCALE / fitted.value.scale);

  const camera = computed((): Camera => {
    const scale = fitted.value.scale * Math.min(zoom.value, largestZoom.value);
    const [squeeze, magnify] = [Math.min(1, scale), Math.max(1, scale)];
    const levelHeight = Math.min(LEVEL_HEIGHT, fitted.value.levelHeight * zoom.value);
    const origin = {
      x: MARGIN.side + (room.value.width - content.value.width * scale) / 2 + offset.value.x,
      y: MARGIN.top + (room.value.height - content.value.depth * levelHeight * magnify) / 2 + offset.value.y,
    };
    return { squeeze, magnify, levelHeight, origin };
  });

  function toStage({ x, depth }: Spot): Point {
    const { origin, squeeze, levelHeight, magnify } = camera.value;
    return { x: origin.x + x * squeeze * magnify, y: origin.y + depth * levelHeight * magnify };
  }

  function panBy(x: number, y: number): void {
    const start = camera.value.origin;
    const end = toStage({ x: content.value.width, depth: content.value.depth });
    const reach = (extent: number, available: number): number =>
      Math.max(0, extent - available) / 2 + available * SLACK;
    const [across, down] = [
      reach(end.x - start.x, room.value.width),
      reach(end.y - start.y, room.value.height),
    ];
    offset.value = {
      x: clamp(offset.value.x + x, -across, across),
      y: clamp(offset.value.y + y, -down, down),
    };
  }

  function fit(): void {
    zoom.value = 1;
    offset.value = { x: 0, y: 0 };
  }

  function zoomBy(
    factor: number,
    about: Point = { x: stage.value.width / 2, y: stage.value.height / 2 },
  ): void {
    const { origin, squeeze, levelHeight, magnify } = camera.value;
    const spot = {
      x: (about.x - origin.x) / squeeze / magnify,
      depth: (about.y - origin.y) / levelHeight / magnify,
    };
    zoom.value = clamp(zoom.value * factor, 1, largestZoom.value);
    const moved = toStage(spot);
    if (zoom.value === 1) fit();
    else panBy(about.x - moved.x, about.y - moved.y);
  }

  function reveal(spot: Spot): void {
    const { x, y } = toStage(spot);
    const { width, height } = room.value;
    const inset = zoom.value > 1 ? Math.min(width, height) / 6 : 0;
    panBy(
      clamp(x, MARGIN.side + inset, MARGIN.side + width - inset) - x,
      clamp(y, MARGIN.top + inset, MARGIN.top + height - inset) - y,
    );
  }

  watch(stage, () => panBy(0, 0));

  return {
    camera,
    canZoomIn: computed(() => zoom.value < largestZoom.value),
    canZoomOut: computed(() => zoom.value > 1),
    zoomBy,
    panBy,
    reveal,
    fit,
    toStage,
  };
}
