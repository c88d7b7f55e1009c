// The functions of lodash that Chevrotain uses. It gives them only lists, plain objects and functions.
const list = (all) => (Array.isArray(all) ? all : Object.values(all ?? {}));

export const { isArray } = Array;
export const { assign } = Object;
export const values = (all) => [...list(all)];
export const has = (all, key) => all != null && Object.hasOwn(all, key);
export const isEmpty = (all) => list(all).length === 0;
export const clone = (all) => (isArray(all) ? [...all] : all && { ...all });
export const forEach = (all, work) =>
  isArray(all) ? all.forEach(work) : Object.keys(all ?? {}).forEach((key) => work(all[key], key));
export const map = (all, work) => list(all).map(work);
export const reduce = (all, work, first) => list(all).reduce(work, first);
export const some = (all, test) => list(all).some(test);
export const every = (all, test) => list(all).every(test);
export const includes = (all, item) => list(all).includes(item);
export const flatten = (all) => all.flat();
export const uniq = (all) => [...new Set(all)];
export const pickBy = (all, test) =>
  Object.fromEntries(Object.entries(all).filter(([, each]) => test(each)));
export const isString = (value) => typeof value === 'string';
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isUndefined = (value) => value === undefined;
