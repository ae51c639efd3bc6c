import {
  accessible,
  answer,
  button,
  enter,
  eventually,
  ivml,
  open,
  press,
  row,
  sees,
  texts,
} from "../support/browser.js";

const BIKE = "fixtures/features/e-bike.uvl";
const LAPTOP = "fixtures/parts/laptop.ivml";

const checked = (page, role, expected) =>
  eventually(
    () => page.getByRole(role, { checked: true }).evaluateAll((all) => all.map((one) => one.ariaLabel)),
    expected,
  );
const listed = (page, name, expected) =>
  texts(page.getByLabel(name, { exact: true }).locator("option:enabled"), expected);

async function explains(page, name, heading, cause) {
  await row(page, name).locator(".label").click();
  await page.locator(`h3:text-is("${heading}") + .causes`).getByText(cause, { exact: true }).waitFor();
}

test("alternatives are radio buttons, and a choice takes back what is in its way", async () => {
  const page = await open(BIKE);
  const radio = (name) => page.getByRole("radio", { name });
  await radio("Steel").click();
  await sees(page, "1 decision");
  await radio("Carbon").click();
  await sees(page, "Took back Steel = yes.");
  await checked(page, "radio", ["Carbon"]);
  await sees(page, "No conflicts");
  await texts(row(page, "Frame").locator(".state"), ["implied"]);

  await answer(page, "Trailer", "yes");
  await sees(page, "Took back Carbon = yes.");
  await checked(page, "radio", ["Aluminium", "750 Wh"]);
  await texts(page.locator(".row.impossible .label"), ["Steel", "Carbon", "400 Wh"]);
  await accessible(page);

  await press(page.getByLabel("Notices"), "Undo");
  await checked(page, "radio", ["Carbon"]);
  // That another frame is chosen makes none impossible.
  await texts(page.locator(".row.impossible .label"), []);

  for (const key of ["Home", "ArrowDown", "ArrowDown", "Space"]) await page.keyboard.press(key, { delay: 50 });
  await checked(page, "radio", ["Steel"]);
});

test("references, subtypes, lengths and sets show what is impossible, and why", async () => {
  const page = await open(LAPTOP);
  await checked(page, "checkbox", ["Charger in extras"]);
  await answer(page, "slim", "yes");
  await listed(page, "processor", ["eco", "plus", "✕ turbo (impossible)"]);
  await explains(page, "processor", "Why not “turbo”", "cooling");
  await page
    .getByLabel("drives", { exact: true })
    .getByText("✕ 2 elements (impossible)")
    .waitFor({ state: "attached" });
  await explains(page, "drives", "Why not “2 elements” or “3 elements”", "bays");

  await page.getByLabel("Stylus in extras").click();
  await checked(page, "checkbox", ["Stylus in extras", "Charger in extras"]);
  await listed(page, "screen", ["✕ Matte (impossible)", "Touch"]);
  await explains(page, "screen", "Why not “Matte”", "pen");
  await accessible(page);

  await page.getByLabel("Stylus in extras").click();
  await checked(page, "checkbox", ["Charger in extras"]);
  await page.getByLabel("screen", { exact: true }).selectOption("Matte");
  await texts(page.locator(".row.impossible .label"), ["Stylus"]);
  await explains(page, "extras", "Why not “Stylus”", "pen");

  await page.getByLabel("drives", { exact: true }).selectOption("✕ 2 elements (impossible)");
  await sees(page, "Took back slim = yes.");
  await texts(page.locator(".row[data-id*='drives['] .label"), ["[0]", "[1]"]);
  await press(page, "Remove drives[0]");
  await texts(page.locator(".row[data-id*='drives['] .label"), ["[0]"]);
  await sees(page, "No conflicts");
});

test("computed values and constraints are shown, and a computed value can be overridden", async () => {
  const page = await open(ivml("Integer net = 10; Integer gross = net * 2; Constraint small = net < 50;"));
  await texts(page.locator(".row .shown"), ["20", "net < 50"]);
  expect(await page.locator(".row input").count()).toBe(1);
  await press(page, "Override gross");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("25\n");
  await texts(row(page, "gross").locator(".state"), ["decided"]);
  await press(page, "Retract gross");
  await texts(page.locator(".row .shown"), ["20", "net < 50"]);

  await enter(page, "net", "1.5");
  await page.locator(".notice.error").waitFor();
  await eventually(() => page.getByLabel("net", { exact: true }).inputValue(), "10");
});

test("the header has the open choices, the products left, a total's range and its cheapest product", async () => {
  const page = await open(LAPTOP);
  // Slim: 2 processors, 2 drives. Otherwise 3 processors and 2 + 4 + 8 rows of drives. Matte has 4 sets of extras, Touch 2 × 8.
  await texts(page.locator(".figure"), ["0 decisions", "5 choices open", "920 products left", "410 to 1,400"]);
  await answer(page, "slim", "yes");
  await texts(page.locator(".figure"), ["1 decision", "4 choices open", "80 products left", "410 to 880"]);
  await press(page, "Cheapest");
  await sees(page, "The cheapest product has total 410.");
  await texts(row(page, "total").locator(".shown"), ["410"]);
  await sees(page, "1 product left");

  const bike = await open(BIKE);
  await bike.getByLabel("Total").selectOption("weight");
  await sees(bike, "3.6 to 16");
});

test("a repair made by keyboard leaves the focus on the outcome", async () => {
  const page = await open("fixtures/webshop/customer.ivml", { colorScheme: "dark" });
  await enter(page, "workers", "48");
  await sees(page, "1 conflict");
  expect(await page.locator(":focus").getAttribute("aria-label")).toBe("workers");
  expect(await page.locator(".conflict mark").textContent()).toBe("workers * 5 <= db.connections");
  await button(page, "Set db.connections to 240").focus();
  await accessible(page);
  await page.keyboard.press("Enter");
  await texts(page.locator(":focus"), ["No conflicts"]);

  await page.keyboard.press("Control+Z");
  await sees(page, "1 conflict");
  await press(page, "Redo");
  await sees(page, "No conflicts");
  await press(page, "Start over");
  await sees(page, "0 decisions");
});
