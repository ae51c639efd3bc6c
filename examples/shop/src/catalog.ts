/** What the shop sells, and the types of the model's variables that follow from it. */
import accessories from "../data/accessories.json";
import parts from "../data/parts.json";

export { accessories, parts };

export type Part = keyof typeof parts;
export type Accessory = keyof typeof accessories;
export type Values = Record<Part, string> & Record<Accessory, boolean> & { total: number; budget: number };

export const PARTS = Object.keys(parts) as Part[];
export const ACCESSORIES = Object.keys(accessories) as Accessory[];
