import axe from "axe-core";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { folderWith } from "./folders.js";

const executablePath =
  process.env.CHROMIUM ?? ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"].find(existsSync);
const PATIENCE = 30_000;

let browser;
const [servers, problems] = [[], []];

beforeAll(async () => (browser = await chromium.launch({ executablePath })));
afterAll(() => browser.close());
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  for (const server of servers.splice(0)) server.kill();
  expect(problems.splice(0)).toEqual([]);
});

export const ivml = (body) => `${folderWith({ "m.ivml": `project P { ${body} }` })}/m.ivml`;

export async function serve(...args) {
  const server = spawn(process.execPath, ["dist/cli.cjs", "ui", ...args, "--port", "0"]);
  servers.push(server);
  return /http\S+/.exec(await once(server.stdout, "data"))[0];
}

/** Any error on the page fails the test. Violations of the Content-Security-Policy arrive as console errors. */
export async function visit(url, { prepare, ...options } = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.url().includes(url.slice(0, -1)) || problems.push(request.url()));
  await prepare?.(page);
  await page.goto(url);
  return page;
}

export const open = async (model, options) => visit(await serve(model), options);

export const button = (page, name) => page.getByRole("button", { name, exact: true }).first();
export const press = (page, name) => button(page, name).click();
export const sees = (page, text) => page.getByText(text, { exact: true }).first().waitFor();
export const row = (page, name) => page.locator(`.row[data-id$='::${name}']`);
export const answer = (page, name, label) => page.getByRole("group", { name, exact: true }).getByText(label).click();

export async function enter(page, name, text) {
  await page.getByLabel(name, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

export async function downloaded(page, label) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  return download.path();
}

/** Waits until what is read equals the expected value. */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + PATIENCE; ; await new Promise((resolve) => setTimeout(resolve, 30))) {
    const found = await read();
    if (JSON.stringify(found) === JSON.stringify(expected) || Date.now() > deadline)
      return expect(found).toEqual(expected);
  }
}

export const texts = (locator, expected) => eventually(() => locator.allTextContents(), expected);

/** Runs all of axe-core's usual rules, and the experimental one on labels. */
export async function accessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    'axe.run({ preload: false, resultTypes: ["violations"], rules: { "label-content-name-mismatch": { enabled: true } } })',
  );
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join("\n")}`)).toEqual([]);
}
