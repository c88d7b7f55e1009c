import { join } from 'node:path';
import ts from 'typescript';
import { projectWith } from './index.js';

/** TypeScript's language service over one strict file that may import jsonex. */
export function languageService(text, options = {}) {
  const file = join(projectWith({ 'main.ts': text }), 'main.ts');
  const settings = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
    ...options,
  };
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => settings,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return { service, file };
}

/**
 * For each line, the compiler's errors, with the text that they point `at`. The lines come after a
 * head, which must compile.
 */
export function compileErrors(head, lines, options) {
  const text = `${head}\n${lines.join('\n')}`;
  const { service, file } = languageService(text, options);
  const errors = lines.map(() => []);
  const all = [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)];
  for (const { start, length, messageText } of all) {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    if (start < head.length) throw new Error(message);
    const line = text.slice(head.length + 1, start).split('\n').length - 1;
    errors[line].push({ at: text.slice(start, start + length), message });
  }
  return errors;
}
