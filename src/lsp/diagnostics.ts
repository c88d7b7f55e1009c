import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { examine } from '../checking/examine.js';
import { withParseDefaults } from '../syntax/parse-options.js';
import { formatPath } from '../util/key.js';
import { Source } from '../errors/source.js';
import { fileOf } from './view.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};
const TOKEN = /^(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s,:[\]{}]+|.?)/;

/**
 * What `jsonex check` would say of a document, and the other files that this depends on. Each
 * problem underlines the token where it starts.
 */
export async function diagnose(
  document: TextDocument,
): Promise<{ diagnostics: Diagnostic[]; files: string[] }> {
  const file = fileOf(document);
  const text = document.getText();
  const { findings, files } = await examine(
    new Source(text, { file }),
    withParseDefaults({ file }),
  );
  const diagnostics = findings.map(({ issue, severity }): Diagnostic => {
    const { line = 1, column = 1, code, path = [], reason } = issue;
    const offset = document.offsetAt({ line: line - 1, character: column - 1 });
    const [token] = TOKEN.exec(text.slice(offset, offset + 200)) as string[];
    return {
      range: {
        start: document.positionAt(offset),
        end: document.positionAt(offset + token.length),
      },
      severity: SEVERITIES[severity],
      ...(code === 'DEPRECATED' && { tags: [DiagnosticTag.Deprecated] }),
      code,
      source: 'jsonex',
      message: path.length > 0 ? `${formatPath(path)}: ${reason}` : reason,
    };
  });
  return { diagnostics, files };
}
