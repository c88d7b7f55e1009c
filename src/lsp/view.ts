import type {
  DocumentSymbol,
  JSONSchema as Schema,
  Range,
  SymbolInformation,
} from 'vscode-json-languageservice';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { localPath } from '../checking/schema-file.js';
import { readOutline } from '../syntax/outline.js';
import { JsonexError, unlessRefused } from '../errors/error.js';
import { LAYER_FORM } from '../schema/keywords.js';
import { entryStart, type TDNode } from '../tree/node.js';
import { Source } from '../errors/source.js';
import { JsonTwin } from './json-twin.js';

/** The path of a document that is a local file. */
export function fileOf({ uri }: TextDocument): string | undefined {
  // Some clients leave a % in a file's name unescaped.
  const escaped = uri.replace(/%(?![\da-f]{2})/gi, '%25');
  return uri.startsWith('file:') ? unlessRefused(() => localPath(escaped)) : undefined;
}

/** An open document as far as it can be read, with what its schema says about each value. */
export class DocumentView {
  readonly root: TDNode;
  readonly comments: ReadonlySet<number>;

  /** `text` may be an edited copy of the document's text, as long as all offsets stay the same. */
  constructor(
    readonly document: TextDocument,
    readonly text = document.getText(),
  ) {
    ({ root: this.root, comments: this.comments } = readOutline(
      new Source(text, { file: fileOf(document) }),
    ));
  }

  /** The range between two offsets. */
  range(start: number, end: number): Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  /** The innermost entry whose key or value an offset touches. */
  entryAt(offset: number): TDNode {
    let node = this.root;
    const touches = (child: TDNode): boolean => entryStart(child) <= offset && offset <= child.end;
    for (let child; (child = node.children.find(touches));) node = child;
    return node;
  }

  /** The keys, as a tree or as a flat list. */
  symbols(isNested: boolean): DocumentSymbol[] | SymbolInformation[] {
    return new JsonTwin(this.document, this.root).symbols(isNested);
  }

  /**
   * The schemas that apply to a value. Of a union, only the best-fitting alternatives count, and
   * never those for placeholders or directives.
   */
  async schemasOf(node: TDNode): Promise<Schema[]> {
    const reference = this.root.getChild('$schema')?.value;
    try {
      const file = typeof reference === 'string' && localPath(reference, this.root.file);
      if (!file) return [];
      const schemas = await new JsonTwin(this.document, this.root).schemasOf(node, file);
      return schemas.filter(({ $comment }) => $comment !== LAYER_FORM);
    } catch (error) {
      // The diagnostics say what is wrong with the schema.
      if (error instanceof JsonexError) return [];
      throw error;
    }
  }
}
