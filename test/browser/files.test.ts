import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { accessible, button, downloaded, enter, open, row, sees, serve, texts, visit } from "../support/browser.js";
import { folderWith } from "../support/folders.js";

const SHOP = "fixtures/webshop/customer.ivml";

test("decisions survive a reload, and can be downloaded as JSON or IVML and loaded", async () => {
  const url = await serve(SHOP);
  const page = await visit(url);
  await enter(page, "workers", "12");
  await sees(page, "1 decision");
  const saved = await downloaded(page, "Download");
  const folder = folderWith({ "mine.ivml": readFileSync(await downloaded(page, "as IVML")) });
  const args = ["dist/cli.cjs", "eval", `${folder}/mine.ivml`, "workers", "-I", "fixtures/webshop"];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toMatch(/^12\b/);

  await page.reload();
  await sees(page, "1 decision");
  expect(await page.getByLabel("workers", { exact: true }).inputValue()).toBe("12");
  expect(await button(page, "Undo").isEnabled()).toBe(false);

  const other = await visit(url);
  await sees(other, "0 decisions");
  await other.getByLabel("Configuration file").setInputFiles(saved);
  await sees(other, "1 decision");
});

test("decisions that release 1.0 left in the browser still open", async () => {
  const stored = JSON.parse(readFileSync("fixtures/webshop/browser-storage-v1.json", "utf8"));
  const prepare = (page) => page.addInitScript((entries) => Object.assign(localStorage, entries), stored);
  const page = await open(SHOP, { prepare });
  await sees(page, "2 decisions");
  expect(await page.getByLabel("workers", { exact: true }).inputValue()).toBe("48");
  await sees(page, "No conflicts");
});

test("a model that changes on disk is loaded again, with the decisions that still fit", async () => {
  const base = (body) => `project Base { Integer width; ${body} }`;
  const folder = folderWith({ "main.ivml": "project Main { import Base; }", "base.ivml": base("Integer depth;") });
  const page = await open(`${folder}/main.ivml`);
  await enter(page, "width", "3");
  await enter(page, "depth", "4");
  await sees(page, "2 decisions");

  writeFileSync(`${folder}/base.ivml`, base("Integer area = width * width;"));
  await texts(row(page, "area").locator(".shown"), ["9"]);
  expect(await page.locator(".notice").textContent()).toMatch(/left out:\ndepth = 4/);

  writeFileSync(`${folder}/main.ivml`, "project Main { import Base; import Later; }");
  await page
    .getByRole("alert")
    .getByText(/main\.ivml:1:\d+: .*Later/)
    .waitFor();
  await sees(page, "1 decision");
  await accessible(page);

  writeFileSync(`${folder}/base.ivml`, base("Integer depth;"));
  writeFileSync(`${folder}/later.ivml`, "project Later { Boolean tall; }");
  await row(page, "tall").waitFor();
  await sees(page, "2 decisions");
  await page.getByRole("alert").waitFor({ state: "detached" });
});

test("the server answers only to its own host, and hands out no other file", async () => {
  const url = await serve(SHOP);
  const ask = async (path, headers = {}) =>
    (await once(get(url + path, { headers, agent: false }), "response"))[0].resume();
  expect((await ask("")).headers["content-security-policy"]).toMatch(/^default-src 'none'(?!.*'unsafe)/);
  for (const path of ["page.js", "page.css", "worker.js"]) expect((await ask(path)).statusCode).toBe(200);
  expect(await (await fetch(`${url}project.json`)).json()).toMatchObject({ file: SHOP, name: "Bookshop" });
  expect((await ask("", { host: "shop.example" })).statusCode).toBe(403);
  expect((await ask("package.json")).statusCode).toBe(404);
});
