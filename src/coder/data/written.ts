import type { Key } from '../../util/key.js';
import type { NodeType } from '../../tree/node.js';

/** A value of a document, for code that reads trees and located data alike. */
export interface Written<W> {
  readonly type: NodeType;
  readonly key?: Key;
  readonly value: unknown;
  readonly text: string | undefined;
  readonly children: readonly W[];
  getChild(key: Key): W | undefined;
}
