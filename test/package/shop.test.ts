import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { accessible, enter, press, sees, texts, visit } from "../support/browser.js";
import { folderWith } from "../support/folders.js";
import { packedInto } from "../support/packed.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const cwd = folderWith({});
let server, built;

beforeAll(async () => {
  cpSync("examples/shop", cwd, { recursive: true, filter: (path) => !/node_modules|dist|package-lock/.test(path) });
  execFileSync("npm", ["install", "--silent", "--no-audit", "--include=dev", `resolvent@file:${packedInto(cwd)}`], {
    cwd,
  });
  built = spawnSync("npm", ["run", "build"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NODE_ENV: "production" },
  });
  server = createServer(({ url }, response) => {
    const file = url === "/" ? "/index.html" : url;
    response.setHeader("content-type", TYPES[extname(file)]).end(readFileSync(`${cwd}/dist${file}`));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
}, 600_000);
afterAll(() => server?.close());

test("the shop builds without a warning, with the engine in the worker alone", () => {
  expect([built.status, built.stderr]).toEqual([0, ""]);
  const scripts = readdirSync(`${cwd}/dist/assets`).filter((file) => file.endsWith(".js"));
  const holding = (text) => scripts.filter((file) => readFileSync(`${cwd}/dist/assets/${file}`, "utf8").includes(text));
  expect(holding("invalid-pattern")).toEqual([expect.stringMatching(/^worker/)]);
  expect([holding("_createTheSolver"), holding("featureModel")]).toEqual([[], []]);
});

test("a customer chooses parts, sets a budget and takes the cheapest", async () => {
  const page = await visit(`http://127.0.0.1:${server.address().port}/`);
  const tile = (name) => page.locator(".tile").filter({ has: page.getByText(name, { exact: true }) });
  const note = (name, text) => texts(tile(name).locator("small"), [text]);
  await sees(page, "From €560");

  await tile("Gaming graphics").click();
  await sees(page, "From €1,670");
  await note("17-inch", "The only one that fits.");
  await note("13-inch", "Not with Gaming graphics.");
  await note("8 GB", "Gaming graphics need 16 GB or more.");
  await note("Pen", "Only the 13-inch screen takes a pen.");

  await enter(page, "Budget in euros", "1850");
  await note("16 cores", "Over your budget.");
  await tile("Dock").click();
  await sees(page, "€1,830");
  await accessible(page);

  await enter(page, "Budget in euros", "900");
  await sees(page, "No laptop fits");
  await texts(page.getByRole("alert"), ["Over your budget."]);
  await enter(page, "Budget in euros", "");
  await sees(page, "From €1,830");

  await tile("Gaming graphics").click();
  await sees(page, "From €720");
  await press(page, "Choose the cheapest");
  await sees(page, "€720");
  await texts(page.locator(".chosen strong"), ["13-inch", "4 cores", "Integrated graphics", "8 GB", "Dock"]);
  await tile("16 GB").click();
  await sees(page, "€770");
  await press(page, "Undo");
  await sees(page, "€720");
});
