import { pathToFileURL } from 'node:url';
import {
  getLanguageService,
  type ASTNode,
  type DocumentSymbol,
  type JSONDocument,
  type JSONSchema as Schema,
  type LanguageService,
  type Range,
} from 'vscode-json-languageservice';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  loadSchema,
  localPath,
  readSchemaData,
  type LoadedSchema,
} from '../checking/schema-file.js';
import { toFilePath } from '../files/path.js';
import { entryStart, keyEndOf } from '../syntax/gaps.js';
import { readOutline } from '../syntax/outline.js';
import { JsonexError } from '../tree/error.js';
import { LAYER_FORM } from '../tree/layer-form.js';
import type { TDNode } from '../tree/node.js';
import { Source } from '../tree/source.js';

// A service remembers the schemas that it has read, so each state of a schema's files gets its own.
const services = new WeakMap<LoadedSchema, LanguageService>();
const withoutSchemas = getLanguageService({});

/** The path of a document that is a local file. */
export function fileOf({ uri }: TextDocument): string | undefined {
  return uri.startsWith('file:') ? localPath(uri) : undefined;
}

/** An open document as far as it can be read, with what its schema says about each value. */
export class DocumentView {
  readonly root: TDNode;
  readonly comments: ReadonlySet<number>;
  private readonly twins = new Map<TDNode, ASTNode>();

  /** `text` may differ from the document's, if no offset does. */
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

  /** The keys, nested as they are in the text. */
  symbols(): DocumentSymbol[] {
    return withoutSchemas.findDocumentSymbols2(this.document, this.toJsonDocument());
  }

  /** The schemas that apply to a value. Of alternatives, those that fit it best and are no layer form. */
  async schemasOf(node: TDNode): Promise<Schema[]> {
    const reference = this.root.getChild('$schema')?.value;
    try {
      const file = typeof reference === 'string' && localPath(reference, this.root.file);
      if (!file) return [];
      const matches = await serviceFor(file).getMatchingSchemas(
        this.document,
        this.toJsonDocument(),
      );
      return matches
        .filter((match) => match.node === this.twins.get(node))
        .map(({ schema }) => schema)
        .filter(({ $comment }) => $comment !== LAYER_FORM);
    } catch (error) {
      // The diagnostics say what is wrong with the schema.
      if (error instanceof JsonexError) return [];
      throw error;
    }
  }

  private toJsonDocument(): JSONDocument {
    return withoutSchemas.newJSONDocument(this.toAst(this.root, undefined));
  }

  private toAst(node: TDNode, parent: ASTNode | undefined): ASTNode {
    const { type, start, end } = node;
    const value = typeof node.value === 'bigint' ? Number(node.value) : node.value;
    const place = { parent, offset: start, length: end - start };
    const children: ASTNode[] = [];
    const twin = (
      type === 'simple'
        ? {
            ...place,
            type: value === null ? 'null' : typeof value,
            value,
            isInteger: Number.isInteger(value),
          }
        : {
            ...place,
            children,
            type: type === 'map' ? 'object' : 'array',
            properties: children,
            items: children,
          }
    ) as ASTNode;
    this.twins.set(node, twin);
    for (const child of node.children) {
      if (type === 'array') children.push(this.toAst(child, twin));
      // The service is told the schema, and must not look for it in the text.
      else if (parent || child.key !== '$schema') children.push(this.toProperty(child, twin));
    }
    return twin;
  }

  private toProperty(node: TDNode, parent: ASTNode): ASTNode {
    const { key, keyStart: offset, end } = node;
    const property = { type: 'property', parent, offset, length: end - offset } as ASTNode;
    const keyNode = {
      type: 'string',
      parent: property,
      offset,
      length: keyEndOf(node) - offset,
      value: key,
    };
    const valueNode = this.toAst(node, property);
    return Object.assign(property, { keyNode, valueNode, children: [keyNode, valueNode] });
  }
}

function serviceFor(file: string): LanguageService {
  const schema = loadSchema(file);
  let service = services.get(schema);
  if (!service) {
    service = getLanguageService({
      workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
      schemaRequestService: (uri) =>
        new Promise((answer) =>
          answer(JSON.stringify(uri.startsWith('file:///') ? readSchemaData(toFilePath(uri)) : {})),
        ),
    });
    service.configure({ schemas: [{ uri: pathToFileURL(file).href, fileMatch: ['*'] }] });
    services.set(schema, service);
  }
  return service;
}
