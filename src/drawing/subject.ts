/** The subject of a drawing: the values of a configuration, or of one of its products, as one tree of parts. */
import { createEngine } from "../core/index.js";
import type { Configuration, Conflict, PlainValue, VariableInfo } from "../index.js";
import type { DrawOptions } from "./api.js";
import { unlessRefused } from "./refusals.js";
import { isRecord } from "./text.js";

/** A variable, slot or element. */
export interface Part {
  readonly path: string;
  readonly name: string;
  readonly value: PlainValue | undefined;
  /** Absent for a part that only a product has, if its decisions do not rebuild it. */
  readonly info?: VariableInfo;
}

export class Subject {
  readonly conflicts: readonly Conflict[];
  /** The paths that a conflict is about, or whose values it reads. */
  readonly involved: ReadonlySet<string>;
  readonly variables: readonly (Part & { readonly info: VariableInfo })[];
  private described: Configuration | undefined;

  constructor(
    readonly configuration: Configuration,
    readonly options: DrawOptions,
  ) {
    const { product } = options;
    this.conflicts = product ? [] : configuration.conflicts;
    this.involved = new Set(
      this.conflicts.flatMap(({ constraint, variables }) =>
        [constraint, ...variables].flatMap(({ path }) => path ?? []),
      ),
    );
    this.variables = configuration.variables().map((info) => {
      return { path: info.path, name: info.name, value: product ? product.values[info.path] : info.value, info };
    });
  }

  /** A configuration of the same model without decisions, so that the caller's keeps its history and listeners. */
  spare(): Configuration {
    return (this.options.engine ?? createEngine()).configure(this.configuration.model, { reason: false });
  }

  /** The slots of a compound, or the elements of a container. */
  partsOf({ path, value, info }: Part): Part[] {
    if (!this.options.product) {
      return info!.parts > 0
        ? this.configuration.variables(path).map((part) => ({ value: undefined, ...part, info: part }))
        : [];
    }
    const infos = new Map(this.describe(path).map((part) => [part.path, part]));
    const part = (name: string, inner: string, held: PlainValue): Part => {
      return { name, path: inner, value: held, info: infos.get(inner) };
    };
    if (Array.isArray(value)) return value.map((element: PlainValue, i) => part(`[${i}]`, `${path}[${i}]`, element));
    const slots = Object.entries(isRecord(value) ? value : {}).filter(([name]) => !name.startsWith("$"));
    return slots.map(([name, held]) => part(name, `${path}.${name}`, held));
  }

  /** A product holds no annotations, so they are read from a configuration that has made its decisions. */
  private describe(path: string): VariableInfo[] {
    this.described ??= unlessRefused(() => this.rebuilt()) ?? this.configuration;
    return unlessRefused(() => this.described!.variables(path)) ?? [];
  }

  private rebuilt(): Configuration {
    const spare = this.spare();
    spare.apply([...this.configuration.decisions, ...this.options.product!.decisions]);
    return spare;
  }
}
