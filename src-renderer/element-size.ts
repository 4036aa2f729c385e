import { shallowRef, watch, type Ref } from 'vue';

export interface Size {
  width: number;
  height: number;
}

/** An element's inner size in whole pixels. It keeps the last one while the element is out of the page. */
export function useElementSize(element: Readonly<Ref<HTMLElement | null>>): Readonly<Ref<Size>> {
  const size = shallowRef<Size>({ width: 0, height: 0 });
  watch(
    element,
    (target, _, onCleanup) => {
      if (!target) return;
      const measure = (): void => {
        const { clientWidth: width, clientHeight: height } = target;
        if (width > 0 && (width !== size.value.width || height !== size.value.height))
          size.value = { width, height };
      };
      const observer = new ResizeObserver(measure);
      observer.observe(target);
      measure();
      onCleanup(() => observer.disconnect());
    },
    { flush: 'post' },
  );
  return size;
}
