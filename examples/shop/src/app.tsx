import { useEffect, useState, useSyncExternalStore } from "react";
import { chooseCheapest, offerOf, type Item, type Offer, type Shop } from "./offer";

const euros = new Intl.NumberFormat("en", { style: "currency", currency: "EUR", maximumFractionDigits: 0 }).format;

/** `aria-disabled` keeps a greyed-out tile in the tab order, so that its reason is read out. */
function Tile({ label, price, state, reason, toggle }: Item) {
  return (
    <button
      className={`tile ${state}`}
      aria-pressed={state !== "open"}
      aria-disabled={reason !== undefined}
      onClick={reason ? undefined : toggle}
    >
      <strong>{label}</strong>
      <span>{price > 0 ? euros(price) : "Included"}</span>
      <small>{reason ?? (state === "implied" && "The only one that fits.")}</small>
    </button>
  );
}

function priceText({ from, total }: Offer): string {
  if (from === undefined) return "No laptop fits";
  return total === undefined ? `From ${euros(from)}` : euros(total);
}

export function App({ shop }: { shop: Shop }) {
  const snapshot = useSyncExternalStore(shop.subscribe, shop.getSnapshot);
  const [offer, setOffer] = useState<Offer>();
  useEffect(() => {
    let isCurrent = true;
    void offerOf(shop).then((next) => isCurrent && setOffer(next));
    return () => void (isCurrent = false);
  }, [shop, snapshot]);
  if (!offer) return null;

  const budget = String(shop.decisions.find(({ path }) => path === "Shop::budget")?.value ?? "");
  const setBudget = ({ value, validity }: HTMLInputElement) => {
    if (!validity.valid || value === budget) return;
    void (value === "" ? shop.retract("budget") : shop.decide("budget", Number(value)));
  };
  const problems = new Set(
    snapshot.conflicts.map(({ causes, message }) => causes.find((cause) => cause.message)?.message ?? message),
  );

  return (
    <main>
      <h1>Build your laptop</h1>
      <div>
        {offer.groups.map(({ title, items }) => (
          <fieldset key={title}>
            <legend>{title}</legend>
            {items.map((item) => (
              <Tile key={item.label} {...item} />
            ))}
          </fieldset>
        ))}
      </div>
      <section className="summary" aria-label="Summary">
        <output>{priceText(offer)}</output>
        {[...problems].map((problem) => (
          <p role="alert" key={problem}>
            {problem}
          </p>
        ))}
        <label>
          Budget in euros
          <input
            key={budget}
            type="number"
            min={0}
            max={100_000}
            placeholder="No limit"
            defaultValue={budget}
            onBlur={({ currentTarget }) => setBudget(currentTarget)}
            onKeyDown={({ key, currentTarget }) => key === "Enter" && setBudget(currentTarget)}
          />
        </label>
        <button className="primary" disabled={offer.from === undefined} onClick={() => chooseCheapest(shop)}>
          Choose the cheapest
        </button>
        <button disabled={!snapshot.canUndo} onClick={() => shop.undo()}>
          Undo
        </button>
      </section>
    </main>
  );
}
