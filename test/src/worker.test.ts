import { createEngine } from "../../src/index.js";
import { connect, ModelError, ResolventError, serve } from "../../src/worker/index.js";

const SHOP = `project Shop {
  enum Frame { Steel, Carbon };
  Frame frame; Boolean rack; Boolean light;
  rack implies frame == Frame.Steel;
}`;

const extend = (configuration) => ({
  never: () => new Promise(() => {}),
  huge: (bits) => 2n ** bits,
  both: () => ["rack", "light"].forEach((path) => configuration.decide(path, true)),
  unsendable: () => (configuration.decide("light", true), () => {}),
});

let workers;
beforeEach(() => (workers = []));
afterEach(() => workers.forEach((worker) => worker.terminate()));

/** Both ends run in this thread; the browser tests cancel a search in a real worker. */
function open(options = {}, text = SHOP) {
  const start = () => {
    const { port1, port2 } = new MessageChannel();
    serve(createEngine(), { extend, port: port2, ...options });
    workers.push(Object.assign(port1, { terminate: () => port1.close() }));
    return port1;
  };
  return connect(start, { sources: { "shop.ivml": text } });
}

function local() {
  const engine = createEngine();
  return engine.configure(engine.load({ "shop.ivml": SHOP }));
}

const codeOf = (promise) => promise.then(String, (error) => error instanceof ResolventError && error.code);

test("calls, properties and events are those of a configuration", async () => {
  const [remote, same] = [await open(), local()];
  const [heard, expected] = [[], []];
  remote.subscribe((event) => heard.push([event, remote.getSnapshot()]));
  same.subscribe((event) => expected.push([event, same.getSnapshot()]));
  const calls = [
    ["decide", "rack", true],
    ["options", "frame"],
    ["whyNot", "frame", "Carbon"],
    ["decide", "frame", "Carbon"],
    ["repairs"],
    ["undo"],
    ["choose", "frame", "Carbon"],
    ["count"],
    ["sample", { tWise: 2, seed: 1 }],
    ["complete"],
    ["values"],
    ["save"],
  ];
  const answers = await Promise.all(calls.map(([name, ...args]) => remote[name](...args)));
  expect(answers).toEqual(calls.map(([name, ...args]) => same[name](...args)));
  expect(heard).toEqual(expected);
  expect(remote.decisions).toEqual(same.decisions);
  expect(await remote.model.toTypeScript()).toBe(same.model.toTypeScript());

  const snapshot = remote.getSnapshot();
  await remote.get("rack");
  expect(remote.getSnapshot()).toBe(snapshot);
  expect(await remote.huge(70n)).toBe(2n ** 70n);
});

test("errors keep their class, code and diagnostics", async () => {
  const error = await open({}, "project P { Integer x = y; }").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ModelError);
  expect(error.diagnostics).toMatchObject([{ location: { file: "shop.ivml", line: 1, column: 25 } }]);

  const remote = await open();
  expect(await codeOf(remote.get("farme"))).toBe("unknown-path");
  expect(await codeOf(remote.decide("rack", Symbol()))).toBe("invalid-argument");
  expect(await codeOf(connect(workers[0]))).toBe("invalid-argument");
  await expect(remote.unsendable()).rejects.toThrow("Unserializable");
  expect(await remote.get("light")).toBeUndefined();
  remote.close();
  expect(await codeOf(remote.values())).toBe("cancelled");
});

test("callbacks are called before the answer, and solutions are an async iterator", async () => {
  const [remote, same] = [await open(), local()];
  const [heard, expected] = [[], []];
  await remote.analyze({ onProgress: (progress) => heard.push(progress) });
  same.analyze({ onProgress: (progress) => expected.push(progress) });
  expect(heard).toEqual(expected);
  expect(heard).not.toEqual([]);

  const products = [];
  const listing = remote.solutions();
  let next;
  while (!(next = await listing.next()).done) products.push(next.value);
  expect([products.length, next.value]).toEqual([6, "exhausted"]);

  const stale = remote.solutions();
  await stale.next();
  await remote.decide("light", true);
  expect(await codeOf(stale.next())).toBe("stale");
});

test("decisions and their history survive a cancellation, and later calls are answered", async () => {
  const remote = await open();
  await remote.both();
  await remote.choose("frame", "Carbon");
  await remote.complete();
  await remote.decide("light", false);
  await remote.undo();
  const { decisions } = remote;
  const listing = remote.solutions();
  await listing.next();

  const stop = new AbortController();
  const calls = [remote.never({ signal: stop.signal }), remote.options("frame", { signal: stop.signal })].map(codeOf);
  const later = remote.save();
  stop.abort();
  expect(await Promise.all(calls)).toEqual(["cancelled", "cancelled"]);
  expect(JSON.parse(await later).decisions).toEqual(decisions);
  expect(workers).toHaveLength(2);
  expect(await codeOf(listing.next())).toBe("cancelled");

  await remote.redo();
  expect(await remote.get("light")).toBe(false);
  const undone = [];
  while (await remote.undo()) undone.push(remote.decisions.map(({ path }) => path.slice("Shop::".length)).join());
  expect(undone.slice(-4)).toEqual(["frame,light", "rack,light", "rack", ""]);
});

test("a cancelled step either is made and says so, or changes nothing", async () => {
  const remote = await open();
  const steps = [remote.decide("rack", true), remote.decide("light", true)].map(codeOf);
  remote.cancel();
  const outcomes = await Promise.all(steps);
  expect(outcomes[1]).toBe("cancelled");
  expect(await remote.get("rack")).toBe(outcomes[0] === "cancelled" ? undefined : true);
  expect(await remote.get("light")).toBeUndefined();
});

test("the worker can make the model itself", async () => {
  const remote = await open({
    load: async () => createEngine().load({ "own.ivml": "project Own { Integer n = 2; }" }),
  });
  expect([remote.model.name, await remote.get("n")]).toEqual(["Own", 2]);
});

test("a worker that cannot start is an error, not a wait", async () => {
  const broken = Object.assign(new EventTarget(), { postMessage() {}, terminate() {} });
  const opening = connect(() => broken);
  broken.dispatchEvent(new Event("error"));
  expect(await codeOf(opening)).toBe("worker-failed");
});
