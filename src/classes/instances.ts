/**
 * Plain values as objects of their classes. Each compound becomes one object, found by its path, so a reference is its
 * very target and cycles close. class-transformer would copy such objects, so it is given only the slots that hold none.
 */
import { plainToInstance } from "class-transformer";
import { ResolventError, type PlainValue } from "../index.js";
import type { Class } from "./decorators.js";
import { innermostName, type CompoundSchema, type Schema } from "./schema.js";

/** The values of one moment. Later decisions do not change them. */
export interface Instances {
  /** The compound at the path, or the target of the reference there. Undefined if it has no value, or is `null`. */
  get<Instance extends object>(path: string, type: Class<Instance>): Instance | undefined;
  /** The elements of a container. */
  get<Instance extends object>(path: string, type: readonly [Class<Instance>]): Instance[] | undefined;
}

type Fields = Readonly<Record<string, PlainValue>>;

interface Found {
  readonly path: string;
  readonly plain: PlainValue | undefined;
  /** The innermost type that a class declares for it. */
  readonly declared?: string;
}

const isFields = (plain: unknown): plain is Fields =>
  typeof plain === "object" && plain !== null && !Array.isArray(plain);
const holdsObjects = (plain: PlainValue | undefined): boolean =>
  Array.isArray(plain) ? plain.some(holdsObjects) : isFields(plain);

export class InstanceGraph implements Instances {
  private readonly objects = new Map<string, object>();
  /** The work of filling in slots waits here, so that a long chain of references needs no deep stack. */
  private readonly unfilled: (() => void)[] = [];

  constructor(
    private readonly schema: Schema,
    private readonly values: Fields,
    /** Gives a path with its project, or throws if it names nothing. */
    private readonly fullPath: (path: string) => string,
  ) {}

  get<Instance extends object>(path: string, type: Class<Instance>): Instance | undefined;
  get<Instance extends object>(path: string, type: readonly [Class<Instance>]): Instance[] | undefined;
  get(path: string, type: Class | readonly [Class]): object | undefined {
    const wanted = typeof type === "function" ? type : type[0];
    const value = this.convert(this.find(this.fullPath(path)));
    while (this.unfilled.length > 0) this.unfilled.pop()!();
    if (value === undefined || value === null) return undefined;
    const fits = (item: unknown): boolean => item instanceof wanted;
    if (wanted === type ? fits(value) : Array.isArray(value) && value.every(fits)) return value;
    const name = this.schema.compoundOf(wanted)?.name ?? wanted.name;
    throw new ResolventError("invalid-value", `${path} does not hold ${wanted === type ? "a" : "only"} ${name}`);
  }

  private find(path: string): Found {
    if (Object.hasOwn(this.values, path)) return { path, plain: this.values[path] };
    const cut = Math.max(path.lastIndexOf("."), path.lastIndexOf("["));
    if (cut <= 0) return { path, plain: undefined };
    return this.part(this.followed(this.find(path.slice(0, cut))), path.slice(cut + 1).replace(/\]$/, ""));
  }

  private part(holder: Found, key: string): Found {
    const { path, plain, declared } = holder;
    if (Array.isArray(plain)) return { path: `${path}[${key}]`, plain: plain[Number(key)] as PlainValue, declared };
    const slot = this.compoundOf(holder)?.slots.get(key);
    const value = isFields(plain) && Object.hasOwn(plain, key) ? plain[key] : undefined;
    return { path: `${path}.${key}`, plain: value, declared: slot && innermostName(slot.type) };
  }

  /** References that only lead to each other have no value. */
  private followed(start: Found): Found {
    const passed = new Set<string>();
    let found = start;
    while (isFields(found.plain) && typeof found.plain.$ref === "string") {
      if (passed.size === passed.add(found.path).size) return { ...found, plain: undefined };
      const target = this.find(found.plain.$ref);
      found = { ...target, declared: target.declared ?? start.declared };
    }
    return found;
  }

  /** A refinement that has no class of its own gets that of the declared type. */
  private compoundOf({ plain, declared }: Found): CompoundSchema | undefined {
    const { compounds } = this.schema;
    return isFields(plain) ? (compounds.get(plain.$type as string) ?? compounds.get(declared!)) : undefined;
  }

  private convert(start: Found): unknown {
    const found = this.followed(start);
    const { path, plain, declared } = found;
    if (typeof plain === "string") return this.schema.enums.get(declared!)?.get(plain) ?? plain;
    if (Array.isArray(plain)) return plain.map((_, i) => this.convert(this.part(found, String(i))));
    if (!isFields(plain)) return plain;
    if (plain.$undefined) return undefined;
    if (!this.objects.has(path)) this.objects.set(path, this.create(found, plain));
    return this.objects.get(path);
  }

  /** A compound without a class stays a plain object. */
  private create(found: Found, plain: Fields): object {
    const compound = this.compoundOf(found);
    const fields = compound ? [...compound.slots.keys()] : Object.keys(plain);
    const parts = fields.map((field) => [field, this.part(found, field)] as const);
    const simple = parts.filter(([, part]) => part.plain !== undefined && !holdsObjects(part.plain));
    const data: object = Object.fromEntries(simple.map(([field, part]) => [field, this.convert(part)]));
    const object = compound
      ? plainToInstance(compound.type as new () => object, data, { exposeUnsetFields: false })
      : { ...Object.fromEntries(fields.map((field) => [field, undefined])), ...data };
    this.unfilled.push(() => {
      for (const [field, part] of parts) {
        // A slot without a value must not keep the field's initial one.
        const value: unknown = Object.hasOwn(data, field) ? Reflect.get(object, field) : this.convert(part);
        Reflect.set(object, field, compound?.slots.get(field)!.isSet && Array.isArray(value) ? new Set(value) : value);
      }
    });
    return object;
  }
}
