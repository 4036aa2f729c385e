import type { Tree, TreeNode } from './tree';

/**
 * The fewest nodes that stand for a selection, in path order. A folder stands for all that it holds,
 * so nothing is counted twice, and selecting every file of a large archive makes a short request.
 */
export function coverOf({ nodes }: Tree, selection: ReadonlySet<TreeNode>): TreeNode[] {
  if (selection.size < 2) return [...selection];
  const isCovered = new Uint8Array(nodes.length);
  for (const node of selection) isCovered[node.id] = 1;
  for (let id = nodes.length - 1; id > 0; id--) {
    const { children } = nodes[id];
    if (children?.length && children.every((child) => isCovered[child.id])) isCovered[id] = 1;
  }
  const cover: TreeNode[] = [];
  for (let id = 1; id < nodes.length; id = isCovered[id] ? nodes[id].end : id + 1) {
    if (isCovered[id]) cover.push(nodes[id]);
  }
  return cover;
}
