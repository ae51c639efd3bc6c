import { accessible, answer, enter, eventually, ivml, open, press, row, sees, texts } from "../support/browser.js";

const BIKE = "fixtures/features/e-bike.uvl";

test("filters and the search narrow the tree, by name and by value", async () => {
  const page = await open(
    ivml(`compound Host { String name; Integer port; } Host fixed = { name = "db.example", port = 5432 }; freeze { fixed; }
    Host own = { name = "web.example" }; Integer least = 1024; Integer twice = 2 * least; own.port >= least;`),
  );
  const shows = async (filter, labels) => {
    await press(page.getByLabel("Filter"), filter);
    await texts(page.locator(".row .label"), labels);
  };
  await shows("Open", ["own", "port"]);
  await enter(page, "own.port", "80");
  await sees(page, "No variable matches.");
  await eventually(() => page.locator(":focus").getAttribute("role"), "tree");
  await accessible(page);
  await shows("Decided", ["own", "port"]);
  await shows("In conflict", ["own", "port", "least"]);
  await shows("Changeable", ["own", "name", "port", "least"]);

  await page.getByRole("searchbox").fill(".EXAMPLE");
  await shows("Changeable", ["own", "name"]);
  await shows("All", ["fixed", "name", "own", "name"]);
  await page.getByRole("searchbox").fill("5432");
  await shows("All", ["fixed", "port"]);
});

test("the diagram shares the selection, and can be moved and scaled", async () => {
  const page = await open(BIKE);
  const feature = (name) => page.locator(`.content [data-path='EBike::${name}']`);
  await row(page, "Carbon").locator(".label").click();
  await press(page, "Diagram");
  await feature("Carbon").and(page.locator(".selected")).waitFor();
  await feature("Trailer").click();
  await answer(page.getByLabel("Details"), "Trailer", "yes");
  await feature("Aluminium").and(page.locator(".rv-implied")).waitFor();
  await accessible(page);

  const before = await feature("Lights").boundingBox();
  await page.mouse.move(before.x + 5, before.y + 5);
  await page.mouse.down();
  await page.mouse.move(before.x + 65, before.y + 45, { steps: 3 });
  await page.mouse.up();
  const moved = await feature("Lights").boundingBox();
  expect([moved.x - before.x, moved.y - before.y].map(Math.round)).toEqual([60, 40]);
  await page.mouse.wheel(0, -300);
  await eventually(async () => (await feature("Lights").boundingBox()).width > 1.5 * before.width, true);
  await press(page, "Fit");
  expect(await feature("Lights").boundingBox()).toEqual(before);

  await press(page, "List");
  await texts(page.locator("[aria-selected=true] .label"), ["Trailer"]);
});

test("the diagram goes through the products, and one can be taken", async () => {
  const page = await open(ivml("compound Lamp { Boolean on; } Lamp hall = {};"));
  await press(page, "Diagram");
  const drawn = [];
  for (const caption of ["Product 1", "Product 2", "Product 2, the last"]) {
    await press(page, "Next product");
    await sees(page, caption);
    drawn.push(await page.locator(".content [data-path='P::hall.on'] text").last().textContent());
  }
  expect(new Set(drawn)).toEqual(new Set(["true", "false"]));
  await sees(page, "0 decisions");
  await press(page, "Take it");
  await press(page, "List");
  await texts(row(page, "hall.on").locator(".decided [aria-pressed=true]"), [drawn[2] === "true" ? "yes" : "no"]);
});

test.each([
  ["fixtures/webshop/customer.ivml", "light"],
  [BIKE, "dark"],
])("on a phone, %s has whole names and nothing beside the screen", async (model, colorScheme) => {
  const page = await open(model, { viewport: { width: 390, height: 844 }, colorScheme });
  await page.locator(".row").first().waitFor();
  const cut = await page
    .locator(".row .label")
    .evaluateAll((all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth || one.scrollHeight > one.clientHeight + 2),
    );
  expect(cut).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
  await accessible(page);
});

test("text from a model is never markup", async () => {
  const page = await open(ivml('String `<img src=x>` = "<b>x</b>"; `<img src=x>` == "<script>y</script>";'));
  await sees(page, "1 conflict");
  expect(await page.locator(".conflict h3").textContent()).toContain("<script>y</script>");
  await press(page, "Diagram");
  await page.locator(".content text", { hasText: "<img src=x>" }).first().waitFor();
  expect(await page.locator("body :is(img, script), :is(.content, .row) b").count()).toBe(0);
});
