/** Receives a document as the grammar recognises it, reading each token from the scanner. */
export interface Builder {
  /** A map or an array starts. */
  open(isMap: boolean): void;
  /** The innermost map or array ends. */
  close(): void;
  /** A simple value. */
  simple(): void;
}
