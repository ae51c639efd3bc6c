const typescript = [
  "@swc/jest",
  {
    jsc: {
      target: "es2022",
      parser: { syntax: "typescript", decorators: true },
      transform: { legacyDecorator: true },
    },
  },
];

const project = (displayName, ...patterns) => ({
  displayName,
  testMatch: patterns.map((pattern) => `<rootDir>/test/${pattern}*.test.ts`),
  transform: { "\\.(ts|mjs)$": typescript },
  transformIgnorePatterns: ["/node_modules/(?!chevrotain/)"],
  moduleNameMapper: {
    // Chevrotain is ESM only; its one-file build is quick to transform.
    "^chevrotain$": "<rootDir>/node_modules/chevrotain/lib/chevrotain.mjs",
    "/cadical/on-demand\\.js$": "<rootDir>/test/support/no-cadical.ts",
    "^(\\.\\.?/.*(?:src|model|reasoner)/.*|\\.\\.?/[a-z./-]*)\\.js$": "$1",
  },
});

export default {
  // The last two have commands of their own, since they need a browser or the registry.
  projects: [
    project("unit", "", "{model,reasoner,src}/**/"),
    project("browser", "browser/"),
    project("package", "package/"),
  ],
  testTimeout: 120_000,
};
