/** An instance of CaDiCaL's compiled WebAssembly, with the Emscripten runtime around it. */
import { createModule, type CadicalModule } from "cadical-wasm";

/** The build makes the runtime synchronous (scripts/solvers.js), since a search cannot wait for a promise. */
export function instantiate(compiled: WebAssembly.Module): CadicalModule {
  const silent = (): void => {};
  return createModule({
    print: silent,
    printErr: silent,
    instantiateWasm: (imports: WebAssembly.Imports) => new WebAssembly.Instance(compiled, imports),
  }) as unknown as CadicalModule;
}
