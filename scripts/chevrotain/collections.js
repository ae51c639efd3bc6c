// The functions of lodash that Chevrotain imports, for the arguments that it passes: arrays, plain objects or nothing.
const listOf = (collection) => (Array.isArray(collection) ? collection : Object.values(collection ?? {}));
const keyed = (collection, visit) => {
  if (Array.isArray(collection)) return visit;
  const names = keys(collection);
  return (value, i) => visit(value, names[i]);
};

export const { isArray } = Array;
export const { assign } = Object;
export const isFunction = (value) => typeof value === "function";
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isString = (value) => typeof value === "string";
export const isUndefined = (value) => value === undefined;
export const identity = (value) => value;
export const noop = () => {};
export const upperFirst = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const has = (object, key) => object !== null && object !== undefined && Object.hasOwn(object, key);
export const keys = (object) => Object.keys(object ?? {});
export const values = (object) => Object.values(object ?? {});
export const clone = (value) => (Array.isArray(value) ? value.slice() : isObject(value) ? { ...value } : value);
export const pickBy = (object, keep) => Object.fromEntries(Object.entries(object).filter(([, value]) => keep(value)));
export function defaults(object, ...sources) {
  const result = object ?? {};
  for (const source of sources)
    for (const key of keys(source)) if (result[key] === undefined) result[key] = source[key];
  return result;
}

export function forEach(collection, visit) {
  const visitAt = keyed(collection, visit);
  listOf(collection).every((value, i) => visitAt(value, i) !== false);
}
export const map = (collection, convert) => listOf(collection).map(keyed(collection, convert));
export const flatMap = (collection, convert) => map(collection, convert).flat();
export const filter = (collection, keep) => listOf(collection).filter(keep);
export const reject = (collection, drop) => listOf(collection).filter((value) => !drop(value));
export const find = (collection, test) => listOf(collection).find(test);
export const some = (collection, test) => listOf(collection).some(test);
export const every = (collection, test) => listOf(collection).every(test);
export const includes = (collection, value) => (isString(collection) ? collection : listOf(collection)).includes(value);
export const isEmpty = (collection) => listOf(collection).length === 0;
export function reduce(collection, add, start) {
  let result = start;
  forEach(collection, (value, key) => void (result = add(result, value, key)));
  return result;
}
export function groupBy(collection, keyOf) {
  const groups = {};
  for (const value of listOf(collection)) (groups[keyOf(value)] ??= []).push(value);
  return groups;
}

export const first = (array) => array?.[0];
export const last = (array) => array?.at(-1);
export const indexOf = (array, value) => listOf(array).indexOf(value);
export const drop = (array, count = 1) => listOf(array).slice(count);
export const dropRight = (array, count = 1) => listOf(array).slice(0, Math.max(0, listOf(array).length - count));
export const flatten = (array) => listOf(array).flat();
export const compact = (array) => listOf(array).filter(Boolean);
export const uniq = (array) => [...new Set(array)];
export const difference = (array, others) => listOf(array).filter((value) => !others.includes(value));
