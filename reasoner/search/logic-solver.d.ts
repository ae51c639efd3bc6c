declare module "logic-solver/minisat.js" {
  export interface MiniSatModule {
    readonly HEAP32: Int32Array;
    readonly HEAPU8: Uint8Array;
    print: (text: string) => void;
    printErr: (text: string) => void;
    _malloc(bytes: number): number;
    _free(pointer: number): void;
    _createTheSolver(): void;
    _ensureVar(variable: number): void;
    _addClause(pointer: number): number;
    _solveAssuming(variable: number): number;
    _getNumVars(): number;
    _getSolution(): number;
    _retireVar(variable: number): void;
  }
  export default function createModule(): MiniSatModule;
}
