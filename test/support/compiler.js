import { createRequire } from 'node:module';
import { join } from 'node:path';
import { projectWith } from './index.js';

/** TypeScript. An `import` would first search its 9 MB for the names of exports. */
export const ts = createRequire(import.meta.url)('typescript');

// The programs of a process share their parsed files, of which the libraries take longest.
const registry = ts.createDocumentRegistry(true, '', ts.JSDocParsingMode.ParseForTypeErrors);

function serviceOver(files, settings, folder) {
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => folder,
    getCompilationSettings: () => settings,
    getScriptFileNames: () => files,
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
  return ts.createLanguageService(host, registry);
}

/** Compiles a folder by its tsconfig.json, as `tsc` does, and gives the text of the errors. */
export function compileProject(folder) {
  const file = join(folder, 'tsconfig.json');
  const config = ts.readJsonConfigFile(file, ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonSourceFileConfigFileContent(
    config,
    ts.sys,
    folder,
    {},
    file,
  );
  const program = serviceOver(fileNames, options, folder).getProgram();
  const all = [
    ...errors,
    ...ts.getPreEmitDiagnostics(program),
    ...program.emit(undefined, (name, text) => ts.sys.writeFile(name, text)).diagnostics,
  ];
  return ts.formatDiagnostics(all, {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => folder,
    getNewLine: () => '\n',
  });
}

/** TypeScript's language service over one strict file that may import jsonex. */
export function languageService(text, options = {}) {
  const folder = projectWith({ 'main.ts': text });
  const file = join(folder, 'main.ts');
  const settings = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
    ...options,
  };
  return { service: serviceOver([file], settings, folder), file };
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
