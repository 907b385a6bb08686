/** A function, by its address; or something else that takes states, by its name. */
export type Key = number | string;

export interface CallNode {
  readonly key: Key;
  readonly depth: number;
  /** Spent in it, and not in what it called. */
  states: number;
  children: Map<Key, CallNode> | undefined;
}

const MOST_NODES = 50_000;
const DEEPEST = 128;
const MORE = '(more)';

/** States by call stack. Stacks beyond its bounds are lumped together as `(more)`, so no state is lost. */
export class CallTree {
  readonly root: CallNode = { key: '', depth: 0, states: 0, children: undefined };
  private size = 0;

  child(parent: CallNode, key: Key): CallNode {
    if (parent.key === MORE) return parent;
    const children = (parent.children ??= new Map());
    let node = children.get(key);
    if (node) return node;
    // Named nodes are few, and are always let in.
    if (typeof key === 'number' && (this.size >= MOST_NODES || parent.depth >= DEEPEST))
      return this.child(parent, MORE);
    this.size++;
    children.set(key, (node = { key, depth: parent.depth + 1, states: 0, children: undefined }));
    return node;
  }

  /** Each stack that took any states, outermost first, in the order in which they were met. */
  *stacks(node = this.root, keys: Key[] = []): Generator<[Key[], number]> {
    if (node.states > 0) yield [keys, node.states];
    for (const child of node.children?.values() ?? []) yield* this.stacks(child, [...keys, child.key]);
  }
}
