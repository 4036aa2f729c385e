import { countOf, formatCount } from '../quantities';
import { leavesOf, type Code, type TreeNode } from './code';

/** The trees in the priority queue once `step` merges are done, in the order in which they would leave it. */
export function queueAfter({ leaves, merges }: Code, step: number): TreeNode[] {
  const done = merges.slice(0, step);
  const merged = new Set(done.flatMap(({ children }) => children));
  return [...leaves, ...done]
    .filter((node) => !merged.has(node))
    .sort((a, b) => a.weight - b.weight || a.id - b.id);
}

function treeName(node: TreeNode): string {
  const name = node.kind === 'leaf' ? node.name : `the tree of ${countOf(leavesOf(node).length, 'symbol')}`;
  return `${name} (${formatCount(node.weight)})`;
}

function tieRule(first: TreeNode, second: TreeNode): string {
  if (first.kind === 'branch') return 'the older tree comes first';
  return second.kind === 'leaf' ? 'the earlier symbol comes first' : 'a symbol comes before a merged tree';
}

/** What happens next, once `step` merges are done. */
export function describeStep(code: Code, step: number): string {
  if (code.leaves.length === 1) return 'A single symbol leaves nothing to merge. It gets the codeword 0.';
  const queue = queueAfter(code, step);
  if (queue.length < 2) {
    return 'One tree is left, so the code is complete. The path from the root to a symbol spells its codeword.';
  }
  const [left, right] = queue;
  const sum = formatCount(left.weight + right.weight);
  const merge = `Next, the two lightest merge into a tree of weight ${sum}: ${treeName(left)} goes left as 0, and ${treeName(right)} goes right as 1.`;
  const tie = [0, 1].find((place) => queue[place].weight === queue.at(place + 1)?.weight);
  return tie === undefined
    ? merge
    : `${merge} In the tie at ${formatCount(queue[tie].weight)}, ${tieRule(queue[tie], queue[tie + 1])}.`;
}
