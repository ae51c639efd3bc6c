/** The values of a circuit's nodes under one assignment of its inputs. Gates are evaluated when asked for, once. */
import { grown } from "./cdcl/trail.js";
import type { Circuit, Literal } from "./circuit.js";

export class Valuation {
  private values = new Uint8Array(0);
  /** By node: the version for which its value was found. */
  private versions = new Int32Array(0);
  private version = 1;
  private readonly open: number[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly input: (node: number) => boolean,
  ) {}

  /** To be called when inputs have changed. */
  reset(): void {
    this.version++;
  }

  holds(literal: Literal): boolean {
    const { circuit, version, open } = this;
    const root = literal >> 1;
    if (!circuit.operands[root]) return (root > 0 && this.input(root)) !== ((literal & 1) === 1);
    if (root >= this.values.length) {
      const size = Math.max(circuit.size, 2 * this.values.length);
      this.values = grown(this.values, size);
      this.versions = grown(this.versions, size);
    }
    const { values, versions } = this;
    // A negative entry is a gate whose operands are done.
    for (open.push(root); open.length > 0;) {
      const node = open.pop()!;
      if (node < 0) values[-node] = circuit.evaluate(-node, values);
      else if (versions[node] !== version) {
        versions[node] = version;
        const operands = circuit.operands[node];
        if (!operands) values[node] = node > 0 && this.input(node) ? 1 : 0;
        else {
          open.push(-node);
          for (let i = 0; i < operands.length; i++)
            if (versions[operands[i] >> 1] !== version) open.push(operands[i] >> 1);
        }
      }
    }
    return values[root] !== (literal & 1);
  }
}
