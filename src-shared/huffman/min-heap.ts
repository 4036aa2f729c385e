/** A priority queue of node numbers. The lightest comes out first; among equals, the lowest number. */
export class MinHeap {
  size: i32 = 0;
  private readonly nodes: Int32Array;
  private readonly weights: Float64Array;

  constructor(capacity: i32) {
    this.nodes = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  push(node: i32, weight: f64): void {
    this.rise(this.size++, node, weight);
  }

  /** Removes the first node. The heap must not be empty. */
  pop(): i32 {
    const nodes = this.nodes;
    const weights = this.weights;
    const first = nodes[0];
    const last = --this.size;
    // The last node nearly always belongs near the bottom, so the hole sinks all the way before that
    // node rises into it: one comparison a level instead of two.
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      const left = weights[child];
      const right = weights[child + 1];
      if (left === right) child += nodes[child + 1] < nodes[child] ? 1 : 0;
      else child += right < left ? 1 : 0;
      if (child === last) break;
      nodes[hole] = nodes[child];
      weights[hole] = weights[child];
      hole = child;
    }
    if (last > 0) this.rise(hole, nodes[last], weights[last]);
    return first;
  }

  private rise(hole: i32, node: i32, weight: f64): void {
    const nodes = this.nodes;
    const weights = this.weights;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (weights[parent] < weight || (weights[parent] === weight && nodes[parent] < node)) break;
      nodes[hole] = nodes[parent];
      weights[hole] = weights[parent];
      hole = parent;
    }
    nodes[hole] = node;
    weights[hole] = weight;
  }
}
