import { buildSources } from "../model/builder.js";
import { ResolventError } from "../model/diagnostics.js";
import type { Configuration } from "./api/configuration.js";
import type { Conflict } from "./api/conflicts.js";
import type { Engine, LoadOptions, Sources } from "./api/engine.js";
import type { CoreEngineOptions } from "./api/extras.js";
import type { Model } from "./api/model.js";
import type { Budget } from "./api/questions.js";
import { EngineConfiguration } from "./engine-configuration.js";
import { settingsOf } from "./engine-settings.js";
import type { ConflictListener } from "./extension.js";
import type { Formats } from "./formats/format.js";
import { load } from "./loading/load.js";
import { loadedModels, modelOf } from "./model.js";
import type { FileContent } from "./reading/decode.js";

export function entriesOf(sources: Sources): [string, FileContent][] {
  if (typeof sources !== "object" || sources === null) {
    throw new ResolventError("invalid-argument", 'the sources are an object such as { "shop.ivml": text }');
  }
  return Symbol.iterator in sources ? [...sources] : Object.entries(sources);
}

function attach(listeners: readonly ConflictListener[], configuration: Configuration): void {
  let known = new Set<string>();
  const announce = (conflicts: readonly Conflict[]): void => {
    const arisen = conflicts.filter(({ id }) => !known.has(id));
    known = new Set(conflicts.map(({ id }) => id));
    for (const conflict of arisen) {
      for (const listener of listeners)
        listener[conflict.kind === "default" ? "onDefaultConflict" : "onConstraintConflict"]?.(conflict, configuration);
    }
  };
  configuration.subscribe(() => announce(configuration.conflicts));
  announce(configuration.conflicts);
}

export function engineOf({ listeners = [], ...given }: CoreEngineOptions, formats: Formats): Engine {
  const parts = settingsOf(given, formats);
  const loadModel = (sources: Sources, options: LoadOptions = {}): Model =>
    modelOf(load(new Map(entriesOf(sources)), options, parts));
  return {
    limits: Object.freeze(parts.limits),
    load: loadModel,
    build: (define, { sources = {}, ...options } = {}) =>
      loadModel(new Map([...entriesOf(sources), ...buildSources(define)]), options),
    configure<Values>(
      model: Model,
      { reason = true, ...budget }: Budget & { readonly reason?: boolean } = {},
    ): Configuration<Values> {
      const loaded = loadedModels.get(model);
      if (!loaded)
        throw new ResolventError("invalid-argument", "configure takes a model that load, build or loadModel returned");
      const configuration = new EngineConfiguration(model, loaded, {
        ...parts,
        reason,
        budget,
      }) as Configuration<Values>;
      if (listeners.length > 0) attach(listeners, configuration);
      return configuration;
    },
  };
}
