import { storeToRefs } from 'pinia';
import { onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import { useSource, type Subject } from './source/source-store';

/** With more symbols, redrawing the table and the tree at every keystroke would make typing lag. */
const MOST_LIVE_SYMBOLS = 100;
const TYPING_PAUSE_MS = 200;

function isLarge(subject: Subject | undefined): boolean {
  return subject !== undefined && subject.code.leaves.length > MOST_LIVE_SYMBOLS;
}

/** The subject whose table and tree are on show. A large one waits for a pause in the typing. */
export function useDrawnSubject(): Readonly<Ref<Subject | undefined>> {
  const source = storeToRefs(useSource());
  const drawn = shallowRef(source.outcome.value.subject);
  let timer: number | undefined;

  watch([source.outcome, source.kind], ([{ subject, problem }, kind], [, lastKind]) => {
    const isEdit = kind === lastKind && kind !== 'file';
    // A table is wrong at most keystrokes on the way to being right, so its last tree stays.
    if (isEdit && problem && kind === 'table') return;
    clearTimeout(timer);
    if (isEdit && isLarge(subject) && isLarge(drawn.value))
      timer = window.setTimeout(() => (drawn.value = subject), TYPING_PAUSE_MS);
    else drawn.value = subject;
  });

  onScopeDispose(() => clearTimeout(timer));
  return drawn;
}
