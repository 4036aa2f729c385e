import type { Point } from '../../../src-shared/inspector/tree-layout';
import type { Viewport } from './viewport';

export const ZOOM_STEP = 1.6;
const KEY_STEP = 60;
/** A press that moves less than this is a click. */
const DRAG_THRESHOLD = 4;
/** Zoom for each pixel of wheel travel. A pinch arrives as a wheel with Ctrl held, in smaller amounts. */
const WHEEL_RATE = 0.003;
const PINCH_RATE = 0.01;

export interface Gestures {
  pointerdown: (event: PointerEvent) => void;
  pointermove: (event: PointerEvent) => void;
  wheel: (event: WheelEvent) => void;
  dblclick: (event: MouseEvent) => void;
  keydown: (event: KeyboardEvent) => void;
}

function pointOf(event: MouseEvent): Point {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** The listeners by which the mouse, a touchpad and the keyboard move the viewport. */
export function gesturesFor({ panBy, zoomBy, fit, canZoomOut }: Viewport): Gestures {
  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => panBy(KEY_STEP, 0),
    ArrowRight: () => panBy(-KEY_STEP, 0),
    ArrowUp: () => panBy(0, KEY_STEP),
    ArrowDown: () => panBy(0, -KEY_STEP),
    '+': () => zoomBy(ZOOM_STEP),
    '=': () => zoomBy(ZOOM_STEP),
    '-': () => zoomBy(1 / ZOOM_STEP),
    '0': fit,
  };
  let grip: Point | undefined;

  return {
    pointerdown(event): void {
      grip = pointOf(event);
    },
    pointermove(event): void {
      if (event.buttons !== 1) grip = undefined;
      if (!grip) return;
      const [stage, point] = [event.currentTarget as Element, pointOf(event)];
      const [x, y] = [point.x - grip.x, point.y - grip.y];
      // Capturing takes the click away from the node underneath, so it waits for a real drag.
      if (!stage.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < DRAG_THRESHOLD) return;
      stage.setPointerCapture(event.pointerId);
      panBy(x, y);
      grip = point;
    },
    wheel(event): void {
      // With nothing to zoom out of, the wheel scrolls the page.
      if (event.deltaY >= 0 && !canZoomOut.value) return;
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) panBy(-event.deltaX, 0);
      else zoomBy(Math.exp(-event.deltaY * (event.ctrlKey ? PINCH_RATE : WHEEL_RATE)), pointOf(event));
    },
    dblclick(event): void {
      zoomBy(ZOOM_STEP ** 2, pointOf(event));
    },
    keydown(event): void {
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    },
  };
}
