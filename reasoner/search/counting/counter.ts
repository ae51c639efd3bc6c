/**
 * Compiles a problem into a decision graph of its solutions. It branches on a variable, propagates, splits what is left
 * into components, and compiles each of those once. A solution is a combination of values of the shown literals that
 * some assignment which satisfies the required literals gives.
 */
import { not, type Circuit, type Literal } from "../circuit.js";
import type { Effort } from "../effort.js";
import { Branching } from "./branching.js";
import { Compiled } from "./compiled.js";
import { Components, END, FIELDS, FINGERPRINT, SHOWS, START } from "./components.js";
import { withoutHidden } from "./elimination.js";
import { Cache } from "./fingerprint.js";
import { flatten, type Problem } from "./flatten.js";
import { SHOWN } from "./formula.js";
import { CHILD, FREE, Graph, HOLDS, LAST, NO_SOLUTION, ONE_SOLUTION } from "./graph.js";
import { Propagator } from "./propagator.js";
import { simplify } from "./simplify.js";

export type { Compiled };

interface CompileOptions {
  /** The most bytes for the graph and the cache; 512 MiB by default. */
  readonly memory?: number;
  /** Called now and then with a rough share of the work done, which never falls. */
  readonly onProgress?: (fraction: number) => void;
}

const DEFAULT_MEMORY = 512 * 2 ** 20;
const STEPS_PER_PROGRESS = 2e6;

/** Gives nothing if the memory does not suffice. */
export function compile(
  circuit: Circuit,
  effort: Effort,
  problem: Problem,
  options: CompileOptions = {},
): Compiled | undefined {
  const formula = withoutHidden(simplify(flatten(circuit, effort, problem), effort), effort);
  const propagator = new Propagator(formula, effort);
  const graph = new Graph();
  const root = propagator.start() ? new Compilation(propagator, graph, options).run() : NO_SOLUTION;
  return root === undefined ? undefined : new Compiled(graph, root, formula, problem.shown, effort);
}

/** A component that is being compiled. It has a branch for each of its choices, and a last one where none holds. */
interface Frame {
  /** Its place in the stack of components. */
  readonly component: number;
  readonly choices: readonly Literal[];
  /** The lengths that the trail, the items and the stack of components had before it. */
  readonly trailLength: number;
  readonly firstItem: number;
  readonly firstPart: number;
  branch: number;
  firstBranchItem: number;
  /** The component of the branch to compile next, or -1 between branches. */
  part: number;
}

class Compilation {
  private readonly components: Components;
  private readonly branching: Branching;
  private readonly cache = new Cache();
  private readonly frames: Frame[] = [];
  /** The branches of all frames, as the graph takes them. */
  private readonly items: number[] = [];
  private readonly free: number[] = [];
  private nextProgress = STEPS_PER_PROGRESS;

  constructor(
    private readonly propagator: Propagator,
    private readonly graph: Graph,
    private readonly options: CompileOptions,
  ) {
    this.components = new Components(propagator);
    this.branching = new Branching(propagator, this.components);
  }

  run(): number | undefined {
    const { components, frames, items, propagator, cache, graph } = this;
    const { memory = DEFAULT_MEMORY } = this.options;
    components.stack.set([0, propagator.size, propagator.size]);
    components.top = FIELDS;
    this.open(0, []);
    while (graph.bytes + cache.bytes + components.fingerprint.bytes + 8 * items.length <= memory) {
      const frame = frames[frames.length - 1];
      const shows = components.stack[frame.component + SHOWS];
      if (frame.part === components.top) {
        items.push(LAST);
        // Where nothing is shown, one solution is enough.
        if (shows === 0) frame.branch = frame.choices.length;
        this.closeBranch(frame);
      } else if (frame.part >= 0) this.compilePart(frame);
      else if (frame.branch <= frame.choices.length) this.openBranch(frame);
      else {
        const isEmpty = items.length === frame.firstItem;
        const node = isEmpty ? NO_SOLUTION : shows === 0 ? ONE_SOLUTION : graph.add(items, frame.firstItem, shows);
        propagator.steps += items.length - frame.firstItem;
        propagator.report();
        items.length = frame.firstItem;
        frames.pop();
        if (frames.length === 0) return node;
        cache.set(components.stack, frame.component + FINGERPRINT, node + 1);
        this.take(frames[frames.length - 1], node);
      }
    }
    return undefined;
  }

  private open(component: number, choices: readonly Literal[]): void {
    this.frames.push({
      component,
      choices,
      trailLength: this.propagator.length,
      firstItem: this.items.length,
      firstPart: this.components.top,
      branch: 0,
      firstBranchItem: 0,
      part: -1,
    });
  }

  private openBranch(frame: Frame): void {
    const { propagator, components, items, free } = this;
    const { choices, branch, component } = frame;
    if (propagator.steps > this.nextProgress) this.reportProgress();
    frame.firstBranchItem = items.length;
    if (branch < choices.length) propagator.assign(choices[branch]);
    else for (const choice of choices) propagator.assign(not(choice));
    if (!propagator.propagate()) return this.closeBranch(frame);
    const { roles } = propagator.formula;
    for (let i = component === 0 ? 0 : frame.trailLength; i < propagator.length; i++) {
      const literal = propagator.trail[i];
      if ((literal & 1) === 0 && literal < 2 * roles.length && roles[literal >> 1] === SHOWN)
        items.push(2 * literal + HOLDS);
    }
    components.split(components.stack[component + START], components.stack[component + END], free);
    while (free.length > 0) items.push(4 * free.pop()! + FREE);
    frame.part = frame.firstPart;
  }

  private closeBranch(frame: Frame): void {
    this.propagator.backtrack(frame.trailLength);
    this.components.top = frame.firstPart;
    frame.part = -1;
    frame.branch++;
  }

  private compilePart(frame: Frame): void {
    const { stack } = this.components;
    const { part } = frame;
    const known = this.cache.get(stack, part + FINGERPRINT);
    if (known > 0) return this.take(frame, known - 1);
    const [start, end] = [stack[part + START], stack[part + END]];
    if (stack[part + SHOWS] > 0) return this.open(part, this.branching.choices(start, end));
    const obstacle = this.branching.obstacle(start, end);
    if (obstacle !== undefined) return this.open(part, [obstacle]);
    this.cache.set(stack, part + FINGERPRINT, ONE_SOLUTION + 1);
    this.take(frame, ONE_SOLUTION);
  }

  /** Takes the node of the frame's present part into its branch. */
  private take(frame: Frame, node: number): void {
    if (node === NO_SOLUTION) {
      this.items.length = frame.firstBranchItem;
      return this.closeBranch(frame);
    }
    if (node !== ONE_SOLUTION) this.items.push(4 * node + CHILD);
    frame.part += FIELDS;
  }

  /** Branches count alike, and the parts of a branch by the square of their size. */
  private reportProgress(): void {
    this.nextProgress = this.propagator.steps + STEPS_PER_PROGRESS;
    const { frames, components } = this;
    const weightOf = (part: number): number => (components.stack[part + END] - components.stack[part + START]) ** 2;
    let [done, share] = [0, 1];
    for (let i = 0; i < frames.length && share > 1e-9; i++) {
      const { choices, branch, firstPart, part } = frames[i];
      share /= choices.length + 1;
      done += share * branch;
      if (part < 0) break;
      let [before, all] = [0, 0];
      for (let other = firstPart; other < frames[i + 1].firstPart; other += FIELDS) {
        all += weightOf(other);
        if (other < part) before = all;
      }
      done += (share * before) / all;
      share *= weightOf(part) / all;
    }
    this.options.onProgress?.(done);
  }
}
