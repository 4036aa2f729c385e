import { computed, inject, provide, shallowRef, watch, type InjectionKey, type Ref } from 'vue';
import type { Code, TreeNode } from '../../src-shared/inspector/code';

/** The node that the user points at, shared by every part that shows symbols. */
export interface Pointer {
  /** Under the mouse. */
  hovered: Ref<TreeNode | undefined>;
  /** By a click or the keyboard, so that its path stays lit while the mouse zooms the tree. */
  chosen: Ref<TreeNode | undefined>;
  pointed: Readonly<Ref<TreeNode | undefined>>;
  /** The listeners of an element that stands for `node`. */
  listeners: (node: TreeNode) => Record<string, () => void>;
}

const POINTER: InjectionKey<Pointer> = Symbol('pointer');

/** Points at nothing again whenever `scene` changes. */
export function providePointer(scene: () => [Code, ...unknown[]]): Pointer {
  const hovered = shallowRef<TreeNode>();
  const chosen = shallowRef<TreeNode>();
  watch(scene, () => (hovered.value = chosen.value = undefined));
  const pointer: Pointer = {
    hovered,
    chosen,
    pointed: computed(() => hovered.value ?? chosen.value),
    listeners: (node) => ({
      pointerenter: () => void (hovered.value = node),
      pointerleave: () => void (hovered.value = undefined),
      click: () => void (chosen.value = chosen.value === node ? undefined : node),
    }),
  };
  provide(POINTER, pointer);
  return pointer;
}

export function usePointer(): Pointer {
  const pointer = inject(POINTER);
  if (!pointer) throw new Error('A part of the inspector was mounted outside its workbench.');
  return pointer;
}
