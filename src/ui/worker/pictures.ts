/** Drawings of the present values, and of the products that they leave, one after the other. */
import { draw } from "../../drawing/index.js";
import type { Configuration, Engine, Product } from "../../index.js";
import type { Picture, PictureQuery } from "../views.js";

interface Listing {
  readonly rest: ReturnType<Configuration["solutions"]>;
  readonly found: Product[];
  end?: Picture["end"];
}

export class Pictures {
  private listing: Listing | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly engine: Engine,
  ) {
    configuration.subscribe(() => (this.listing = undefined));
  }

  draw({ theme, root, product: wanted }: PictureQuery): Picture {
    const { configuration, engine } = this;
    const { found, end } = wanted === undefined ? { found: [], end: undefined } : this.listUpTo(wanted);
    const position = Math.min(wanted ?? 0, found.length - 1);
    const product: Product | undefined = found[position];
    const title = product && `${configuration.model.name}: product ${position + 1}`;
    return {
      svg: draw(configuration, { product, root, engine, title }).toSvg({ theme }),
      product: product && { position, decisions: product.decisions },
      end: position === wanted ? undefined : end,
    };
  }

  private listUpTo(position: number): Listing {
    const listing = this.listing ?? { rest: this.configuration.solutions(), found: [] };
    // A generator that has thrown would pass for exhausted.
    this.listing = undefined;
    while (!listing.end && listing.found.length <= position) {
      const next = listing.rest.next();
      if (next.done) listing.end = next.value;
      else listing.found.push(next.value);
    }
    return (this.listing = listing);
  }
}
