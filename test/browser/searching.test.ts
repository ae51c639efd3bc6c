import { readFileSync } from "node:fs";
import { enter, eventually, ivml, open, press, sees } from "../support/browser.js";

/** With `crowd` at 1 there is one bird more than there are holes, which takes a solver long to see. */
function pigeons(holes) {
  const [birds, places] = [holes + 1, holes].map((length) => Array.from({ length }, (_, i) => i));
  const sits = (bird, hole) => `b${bird}h${hole}`;
  const housed = birds.map((bird) => `crowd == 1 implies (${places.map((hole) => sits(bird, hole)).join(" or ")});`);
  const apart = birds.flatMap((bird) =>
    birds
      .slice(0, bird)
      .flatMap((other) => places.map((hole) => `not (${sits(bird, hole)} and ${sits(other, hole)});`)),
  );
  const declared = birds.flatMap((bird) => places.map((hole) => `Boolean ${sits(bird, hole)};`));
  return ivml(["Integer crowd = 0; Integer kept = 0;", ...declared, ...housed, ...apart].join("\n"));
}

test("figures that take long hold up no step, and a long step can be cancelled with the history kept", async () => {
  const page = await open(pigeons(12));
  await enter(page, "kept", "1");
  await sees(page, "1 decision");
  await sees(page, "counting products…");
  await enter(page, "crowd", "1");
  await page.waitForTimeout(1000);
  await press(page, "Cancel");
  await sees(page, "Cancelled. The decisions are as they were.");
  await eventually(() => page.getByLabel("crowd", { exact: true }).inputValue(), "0");
  await press(page, "Undo");
  await sees(page, "0 decisions");
});

test.each([
  ["CaDiCaL", (policy) => policy],
  ["MiniSat", (policy) => policy.replace("'wasm-unsafe-eval'", "")],
])("a search takes %s, as the policy on WebAssembly allows", async (solver, change) => {
  const counting = `self.instances = 0;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (Real, args) => (self.instances++, new Real(...args)) });`;
  const prepare = (page) =>
    page.route("**/worker.js*", async (route) => {
      const response = await route.fetch();
      const headers = response.headers();
      headers["content-security-policy"] = change(headers["content-security-policy"]);
      await route.fulfill({ headers, body: counting + (await response.text()) });
    });
  const page = await open(pigeons(6), { prepare });
  await enter(page, "crowd", "1");
  await sees(page, "1 conflict");
  const instances = await page.workers()[0].evaluate("self.instances");
  expect(instances > 0 ? "CaDiCaL" : "MiniSat").toBe(solver);
});

test("the page's own script holds no engine", () => {
  const size = (file) => readFileSync(`dist/ui/${file}`).length;
  expect(size("page.js")).toBeLessThan(size("worker.js") / 8);
});
