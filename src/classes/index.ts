/** The entry point `resolvent/classes`: compounds written as classes. Everything exported here is promised for good. */
export { Abstract, Constraint, Slot } from "./decorators.js";
export { defineClasses } from "./define.js";

export type { Class, ClassOrFieldDecorator, FieldDecorator, SlotOptions } from "./decorators.js";
export type { Classes } from "./define.js";
export type { Instances } from "./instances.js";
export type { Enum } from "./schema.js";
