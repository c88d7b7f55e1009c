/** The keywords that say a value is going away. `deprecationMessage` is VS Code's. */
export interface DeprecationKeywords {
  deprecated?: unknown;
  deprecationMessage?: unknown;
}

/** The keywords for a reason, which may be empty. Undefined gives none. */
export function deprecationKeywords(why: string | undefined): DeprecationKeywords {
  return why === undefined ? {} : { deprecated: true, ...(why && { deprecationMessage: why }) };
}

/** The reason that a schema or its metadata gives: empty if it has none, and undefined if it is not deprecated. */
export function deprecationIn(schema: DeprecationKeywords | undefined): string | undefined {
  const { deprecated, deprecationMessage } = schema ?? {};
  if (!(deprecated ?? deprecationMessage)) return undefined;
  return [deprecationMessage, deprecated].find((each) => typeof each === 'string') ?? '';
}

/** What a message says of a deprecated key. */
export function deprecationReason(why: string): string {
  return why === '' ? 'this is deprecated' : `this is deprecated: ${why}`;
}
