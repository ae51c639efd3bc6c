import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const SOURCE = ["model/**/*.ts", "reasoner/**/*.ts", "src/**/*.{ts,tsx}"];
/** Each folder of the reasoner may import those before it. */
const REASONER = ["state", "evaluation", "resolution", "conflicts", "search", "space", "questions", "configuration"];
const NODE_ONLY = "Only the command and resolvent/node may use Node's APIs; the rest runs in browsers.";

const portable = (...patterns) => ({
  "no-restricted-globals": [
    "error",
    ...["process", "Buffer", "require", "global", "__dirname"].map((name) => ({ name, message: NODE_ONLY })),
  ],
  "no-restricted-imports": [
    "error",
    {
      paths: builtinModules.map((name) => ({ name, message: NODE_ONLY })),
      patterns: [{ regex: "^node:", message: NODE_ONLY }, ...patterns],
    },
  ],
});

export default defineConfig(
  { ignores: ["dist/", "coverage/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { ignores: SOURCE, languageOptions: { globals: { ...globals.node, ...globals.jest } } },
  {
    files: SOURCE,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "no-console": "error",
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  { files: ["model/**"], rules: portable({ regex: "\\./(reasoner|src)/", message: "model/ imports nothing else." }) },
  ...REASONER.map((folder, i) => ({
    files: [`reasoner/${folder}/**`],
    rules: portable(
      folder === "search"
        ? {
            regex: `\\./(model|src|${REASONER.filter((other) => other !== folder).join("|")})/`,
            message: "reasoner/search knows no models.",
          }
        : {
            regex: `\\./(${[...REASONER.slice(i + 1), "src(?!/api/)"].join("|")})/`,
            message: `reasoner/${folder} imports only the folders before it, and the types of src/api.`,
          },
    ),
  })),
  { files: ["src/**/*.{ts,tsx}"], ignores: ["src/cli/**", "src/lsp/**", "src/node/**"], rules: portable() },
  {
    files: ["src/ui/**/*.{ts,tsx}"],
    rules: portable({
      regex: "^\\.\\./\\.\\./(?!((cadical|drawing|worker)/)?index\\.js$)",
      message: "The page uses only the public API.",
    }),
  },
);
