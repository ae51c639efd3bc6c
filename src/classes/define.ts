/** Classes and enums under their names in a model: the way into the builder, and the way back from values. */
import { ResolventError, type Configuration, type Product, type ProjectBuilder } from "../index.js";
import { declare } from "./declarations.js";
import type { Class } from "./decorators.js";
import { InstanceGraph, type Instances } from "./instances.js";
import { Schema, type Enum } from "./schema.js";

export interface Classes {
  /** Declares the enums and compounds in the project, and returns that. */
  declareIn(project: ProjectBuilder): ProjectBuilder;
  /** The present values of a configuration, or those of a product, as instances of the classes. */
  instances(source: Pick<Configuration, "values" | "variable"> | Pick<Product, "values">): Instances;
}

/** A product knows only the variables that have a value. */
function fullPathAmong(paths: readonly string[], path: string): string {
  const [, name, steps] = /^([^.[]*)(.*)$/s.exec(path)!;
  const found = paths.filter((one) => one === name || one.endsWith(`::${name}`));
  if (found.length > 1) throw new ResolventError("ambiguous-path", `'${name}' can mean ${found.join(" or ")}`);
  return (found[0] ?? name) + steps;
}

/** The keys are the names in the model, which a minifier therefore leaves alone: `defineClasses({ Part, Color })`. */
export function defineClasses(definitions: Readonly<Record<string, Class | Enum>>): Classes {
  const schema = new Schema(definitions);
  return {
    declareIn(project) {
      declare(schema, project);
      return project;
    },
    instances(source) {
      if ("variable" in source) return new InstanceGraph(schema, source.values(), (path) => source.variable(path).path);
      const { values } = source;
      return new InstanceGraph(schema, values, (path) => fullPathAmong(Object.keys(values), path));
    },
  };
}
