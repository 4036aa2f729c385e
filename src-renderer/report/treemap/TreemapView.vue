<script setup lang="ts">
import {
  computed,
  onActivated,
  onDeactivated,
  onUnmounted,
  shallowRef,
  useId,
  useTemplateRef,
  watch,
  watchPostEffect,
} from 'vue';
import { formatBytes } from '../../../src-shared/quantities';
import { formatSavings } from '../../../src-shared/report/savings';
import { markWithFolders } from '../../../src-shared/report/search';
import { savingsOfTotals } from '../../../src-shared/report/totals';
import { firstBranchOf, isWithin, type TreeNode } from '../../../src-shared/report/tree';
import { layOutTreemap, tileLabel, type Tile } from '../../../src-shared/report/treemap';
import {
  tileAt,
  tileBeside,
  tilesShowing,
  type Direction,
} from '../../../src-shared/report/treemap-navigation';
import type { Point } from '../../desktop';
import { useElementSize } from '../../element-size';
import { useBrowser } from '../report-browser';
import { paintTreemap } from './paint-treemap';
import TileTooltip from './TileTooltip.vue';
import ZoomTrail from './ZoomTrail.vue';

const ARROWS: Record<string, Direction | undefined> = {
  ArrowLeft: 'left',
  ArrowRight: 'right',
  ArrowUp: 'up',
  ArrowDown: 'down',
};

const emit = defineEmits<{ menu: [node: TreeNode, at: Point] }>();

const browser = useBrowser();
const { tree, top, zoom, measure, matches, cover } = browser;
const picture = useTemplateRef('picture');
const canvas = useTemplateRef('canvas');
const size = useElementSize(picture);
const helpId = useId();

const tiles = computed(() => layOutTreemap(zoom.value, measure.value, size.value.width, size.value.height));
const selected = computed(() => tilesShowing(tiles.value, cover.value));
const found = computed(() => matches.value && markWithFolders(tree.value, matches.value));
const pointer = shallowRef<{ tile: Tile; at: Point }>();
const announcement = shallowRef('');
/** Where the keyboard stands. A tile of small files is a stop on the way, but cannot be selected. */
const stop = shallowRef<Tile>();

function paint(): void {
  const scene = { size: size.value, tiles: tiles.value, measure: measure.value, found: found.value };
  const outlined = stop.value?.kind === 'rest' ? [stop.value] : selected.value;
  if (canvas.value?.isConnected) paintTreemap(canvas.value, { ...scene, selected: outlined });
}

const darkTheme = matchMedia('(prefers-color-scheme: dark)');
darkTheme.addEventListener('change', paint);
onUnmounted(() => darkTheme.removeEventListener('change', paint));
watchPostEffect(paint);
onActivated(paint);
onDeactivated(() => (pointer.value = undefined));
watch(tiles, () => (pointer.value = undefined));
watch([tiles, browser.selection], () => (stop.value = undefined), { flush: 'sync' });

function tileUnder({ offsetX, offsetY }: MouseEvent): Tile | undefined {
  return tileAt(tiles.value, offsetX, offsetY);
}

function onPointerMove(event: MouseEvent): void {
  const tile = tileUnder(event);
  pointer.value = tile && { tile, at: { x: event.clientX, y: event.clientY } };
}

function onClick(event: MouseEvent): void {
  const node = tileUnder(event)?.node;
  if (node?.parent) browser.pick(node, event.ctrlKey || event.metaKey);
}

function showMenu(node: TreeNode | undefined, at: Point): void {
  if (!node?.parent) return;
  if (!cover.value.some((chosen) => isWithin(node, chosen))) browser.pick(node, false);
  pointer.value = undefined;
  emit('menu', node, at);
}

function zoomInto(tile: Tile | undefined): void {
  const folder = tile?.node.children ? tile.node : tile?.node.parent;
  if (folder && isWithin(folder, zoom.value)) zoom.value = firstBranchOf(folder);
}

function zoomOut(): void {
  const left = zoom.value;
  let folder = left;
  // A lone folder's parent would show the same picture again.
  while (folder !== top.value && folder.parent && firstBranchOf(folder) === firstBranchOf(left))
    folder = folder.parent;
  zoom.value = folder;
  if (folder !== left) stepTo(outermostTileOf(left));
}

function outermostTileOf(node: TreeNode): Tile | undefined {
  return tiles.value.find((tile) => !tile.parent && tile.kind !== 'rest' && isWithin(node, tile.node));
}

function stepTo(tile: Tile | undefined): void {
  if (!tile) return;
  if (tile.kind === 'rest') browser.clearSelection();
  else browser.pick(tile.node, false);
  stop.value = tile;
  const savings = savingsOfTotals(tile);
  const saved = savings === undefined ? '' : `, ${savings >= 0 ? 'saved ' : ''}${formatSavings(savings)}`;
  announcement.value = `${tileLabel(tile)}, ${formatBytes(tile[measure.value])}${saved}`;
}

function onKeydown(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const direction = ARROWS[event.key];
  const current = stop.value ?? selected.value.at(0);
  if (direction) {
    let next = current ? undefined : tiles.value.at(0);
    for (let from = current; from && !next; from = from.parent)
      next = tileBeside(tiles.value, from, direction);
    stepTo(next);
  } else if (event.key === 'Enter') {
    const before = zoom.value;
    zoomInto(current);
    if (zoom.value !== before || !current) stepTo(tiles.value.at(0));
  } else if (event.key === 'Backspace' || event.key === 'Escape') {
    zoomOut();
  } else {
    return;
  }
  event.preventDefault();
}
</script>

<template>
  <div class="treemap">
    <ZoomTrail :top="top" :folder="zoom" @zoom="zoom = $event" />
    <div
      ref="picture"
      class="picture"
      role="application"
      tabindex="0"
      aria-label="Treemap"
      :aria-describedby="helpId"
      @keydown="onKeydown"
    >
      <canvas
        ref="canvas"
        aria-hidden="true"
        @mousemove="onPointerMove"
        @mouseleave="pointer = undefined"
        @click="onClick"
        @dblclick="zoomInto(tileUnder($event))"
        @contextmenu.prevent="showMenu(tileUnder($event)?.node, { x: $event.clientX, y: $event.clientY })"
      />
      <div
        v-if="pointer"
        class="highlight"
        :style="{
          left: `${pointer.tile.x}px`,
          top: `${pointer.tile.y}px`,
          width: `${pointer.tile.width - 1}px`,
          height: `${pointer.tile.height - 1}px`,
        }"
      />
      <p v-if="zoom[measure] === 0" class="blank muted">Nothing here takes up any space.</p>
    </div>
    <TileTooltip v-if="pointer" v-bind="pointer" />
    <p :id="helpId" hidden>Arrow keys select a tile. Enter zooms into a folder, and Backspace zooms out.</p>
    <p class="visually-hidden" aria-live="polite">{{ announcement }}</p>
  </div>
</template>

<style scoped>
.treemap {
  position: relative;
  display: flex;
  flex-direction: column;
}

.picture {
  position: relative;
  flex: 1;
  margin: 0 7px 7px var(--space-2);
  border-radius: var(--radius-small);
}

canvas,
.blank {
  position: absolute;
  width: 100%;
  height: 100%;
}

.blank {
  display: grid;
  place-items: center;
}

.highlight {
  position: absolute;
  border-radius: 3px;
  background: rgb(255 255 255 / 14%);
  box-shadow: 0 0 0 1px var(--text);
  pointer-events: none;
}
</style>
