import { computed, ref, watch, type Ref } from 'vue';
import { LEVEL_HEIGHT, type Layout, type Point, type Size } from '../../../src-shared/inspector/tree-layout';
import { squeezeLayout, tightWidthOf, type SqueezedLayout } from '../../../src-shared/inspector/tree-squeeze';

/**
 * Below its natural size a tree is squeezed while its labels keep their size, and above it the whole
 * is magnified. So text is never too small to read.
 */
export interface Camera {
  magnify: number;
  /** Where the layout's left edge and top level are, in the stage's pixels. */
  origin: Point;
}

export interface Viewport {
  camera: Readonly<Ref<Camera>>;
  squeezed: Readonly<Ref<SqueezedLayout>>;
  canZoomIn: Readonly<Ref<boolean>>;
  canZoomOut: Readonly<Ref<boolean>>;
  /** Keeps the point `about` still. */
  zoomBy: (factor: number, about?: Point) => void;
  panBy: (x: number, y: number) => void;
  /** Pans no further than it takes to have a point of the squeezed layout in sight. */
  reveal: (spot: Point) => void;
  fit: () => void;
  toStage: (spot: Point) => Point;
}

const MARGIN = { side: 28, top: 24, bottom: 40 };
/** Labels shrink this far if that lets every symbol have one. */
const SMALLEST_LABELS = 0.75;
const LARGEST_FIT = 1.75;
const LARGEST_SCALE = 3;
/** How far a tree can be dragged past the stage's edges, as a share of the stage. */
const SLACK = 0.4;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function useViewport(stage: Ref<Size>, content: Ref<Layout>): Viewport {
  /** 1 shows the whole. */
  const zoom = ref(1);
  /** How far the content's middle is from the stage's. */
  const offset = ref<Point>({ x: 0, y: 0 });

  const room = computed((): Size => ({
    width: Math.max(1, stage.value.width - 2 * MARGIN.side),
    height: Math.max(1, stage.value.height - MARGIN.top - MARGIN.bottom),
  }));
  const fitted = computed(() => {
    const { width, height } = content.value;
    const tallest = Math.max(1, room.value.height / (height + LEVEL_HEIGHT / 2));
    const scale = Math.min(room.value.width / width, tallest, LARGEST_FIT);
    const tight = room.value.width / (tightWidthOf(content.value) + 1);
    const magnify = tight >= SMALLEST_LABELS && tight < 1 ? tight : Math.max(1, scale);
    return { scale, magnify, down: room.value.height / magnify / height };
  });
  const largestZoom = computed(() => LARGEST_SCALE / fitted.value.scale);

  const scale = computed(() => fitted.value.scale * Math.min(zoom.value, largestZoom.value));
  const magnify = computed(() => Math.max(scale.value, Math.min(1, fitted.value.magnify * zoom.value)));
  const squeezed = computed(() =>
    squeezeLayout(content.value, scale.value / magnify.value, Math.min(1, fitted.value.down * zoom.value)),
  );

  const camera = computed((): Camera => ({
    magnify: magnify.value,
    origin: {
      x: MARGIN.side + (room.value.width - squeezed.value.width * magnify.value) / 2 + offset.value.x,
      y: MARGIN.top + (room.value.height - squeezed.value.height * magnify.value) / 2 + offset.value.y,
    },
  }));

  function toStage({ x, y }: Point): Point {
    const { origin } = camera.value;
    return { x: origin.x + x * magnify.value, y: origin.y + y * magnify.value };
  }

  function panBy(x: number, y: number): void {
    const start = camera.value.origin;
    const end = toStage({ x: squeezed.value.width, y: squeezed.value.height });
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
    const { origin } = camera.value;
    const spot = squeezed.value.toFull({
      x: (about.x - origin.x) / magnify.value,
      y: (about.y - origin.y) / magnify.value,
    });
    zoom.value = clamp(zoom.value * factor, 1, largestZoom.value);
    const moved = toStage(squeezed.value.toSqueezed(spot));
    if (zoom.value === 1) fit();
    else panBy(about.x - moved.x, about.y - moved.y);
  }

  function reveal(spot: Point): void {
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
    squeezed,
    canZoomIn: computed(() => zoom.value < largestZoom.value),
    canZoomOut: computed(() => zoom.value > 1),
    zoomBy,
    panBy,
    reveal,
    fit,
    toStage,
  };
}
