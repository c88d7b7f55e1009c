// Lets TypeScript take the import of a .jsonex file. List "jsonex/client" under `types` in tsconfig.json.
declare module '*.jsonex' {
  /** The value of the file, as `parse` gives it. */
  const value: unknown;
  export default value;
}
