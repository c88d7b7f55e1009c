import { pathToFileURL } from 'node:url';
import {
  getLanguageService,
  type ASTNode,
  type DocumentSymbol,
  type JSONDocument,
  type JSONSchema as Schema,
  type LanguageService,
  type SymbolInformation,
} from 'vscode-json-languageservice';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { loadSchema, readSchemaData, type LoadedSchema } from '../checking/schema-file.js';
import { toFilePath } from '../files/path.js';
import { keyEndOf } from '../syntax/gaps.js';
import type { TDNode } from '../tree/node.js';

// A service remembers the schemas that it has read, so each state of a schema's files gets its own.
const services = new WeakMap<LoadedSchema, LanguageService>();
const withoutSchemas = getLanguageService({});

/** A document's tree, converted to the nodes of VS Code's JSON language service. */
export class JsonTwin {
  private readonly twins = new Map<TDNode, ASTNode>();
  private readonly json: JSONDocument;

  constructor(
    private readonly document: TextDocument,
    root: TDNode,
  ) {
    this.json = withoutSchemas.newJSONDocument(this.toAst(root, undefined));
  }

  /** The keys, as a tree or as a flat list. */
  symbols(isNested: boolean): DocumentSymbol[] | SymbolInformation[] {
    return isNested
      ? withoutSchemas.findDocumentSymbols2(this.document, this.json)
      : withoutSchemas.findDocumentSymbols(this.document, this.json);
  }

  /** The parts of a schema file that apply to a value. */
  async schemasOf(node: TDNode, file: string): Promise<Schema[]> {
    const matches = await (await serviceFor(file)).getMatchingSchemas(this.document, this.json);
    return matches
      .filter((match) => match.node === this.twins.get(node))
      .map(({ schema }) => schema);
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
      // We give the language service the schema, so the service must not find a `$schema` in the text.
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

async function serviceFor(file: string): Promise<LanguageService> {
  const schema = await loadSchema(file);
  let service = services.get(schema);
  if (!service) {
    service = getLanguageService({
      workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
      schemaRequestService: (uri) =>
        new Promise((answer) => {
          const path = uri.startsWith('file:///') ? toFilePath(uri) : schema.files.get(uri);
          answer(JSON.stringify(path === undefined ? {} : readSchemaData(path)));
        }),
    });
    service.configure({ schemas: [{ uri: pathToFileURL(file).href, fileMatch: ['*'] }] });
    services.set(schema, service);
  }
  return service;
}
