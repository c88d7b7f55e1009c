import { Char, charAt, isCloser, isQuote } from '../chars.js';
import { readKey } from '../key.js';
import { Expecting, type Scanner } from '../scanner.js';

/** Explains, to the person who edits the file, why the current token cannot stand where it does. */
export function diagnose(scanner: Scanner): never {
  scanner.offset = scanner.start;
  const char = charAt(scanner.text, scanner.start);
  if (scanner.expecting === Expecting.Value) return failMissingValue(scanner, char);
  if (scanner.expecting === Expecting.EntryEnd) return failMissingComma(scanner, char);
  if (char === Char.End || isCloser(char)) return failBracket(scanner, char);
  if (char === Char.Comma) {
    return scanner.fail('empty element; remove this comma, or put a value before it');
  }
  return failKey(scanner, char);
}

function failMissingValue(scanner: Scanner, char: number): never {
  const { text, colonEnd, start } = scanner;
  let fix = 'a bare string must start on the line of its key, so move it up or quote it';
  if (char === Char.Comma || char === Char.End || isCloser(char)) fix = 'write null or "" for none';
  const comment = /^[ \t]*(#|\/\/|\/\*)\S/.exec(text.slice(colonEnd, start));
  if (comment) fix = `${comment[1]} starts a comment, so quote a value that starts with it`;
  return scanner.fail(`missing value after the colon; ${fix}`, colonEnd - 1);
}

function failMissingComma(scanner: Scanner, char: number): never {
  if (scanner.openers.length === 0 && !scanner.rootIsMap) {
    const fix =
      scanner.settings.rootType === 'map'
        ? 'one object was expected, so remove it or move it inside the braces'
        : 'remove it, or put a comma or a line end before it';
    return scanner.fail(`unexpected text after the value; ${fix}`);
  }
  if (char === Char.Colon) {
    const fix = scanner.inMap
      ? 'the key before this one has no value, or a quote is misplaced'
      : 'a list has no keys, so put { } around the entry or close the list with ]';
    return scanner.fail(`unexpected colon after a value; ${fix}`);
  }
  const afterString = isQuote(scanner.text.charCodeAt(scanner.start - 1));
  const hint = afterString ? ', or a backslash before a quote that is part of the text' : '';
  return scanner.fail(`missing comma; put a comma or a line end between entries${hint}`);
}

function failBracket(scanner: Scanner, char: number): never {
  const { text, start } = scanner;
  const opener = scanner.openers.at(-1);
  if (opener === undefined) {
    return scanner.fail(`stray ${text[start]} closes nothing; remove it, or quote the value`);
  }
  const closer = scanner.inMap ? '}' : ']';
  const opened = `the ${text[opener]} on line ${scanner.source.position(opener).line}`;
  if (char === Char.End) return scanner.fail(`${opened} is never closed; add a ${closer}`, opener);
  return scanner.fail(`found ${text[start]} where ${closer} was expected, to close ${opened}`);
}

function failKey(scanner: Scanner, first: number): never {
  const { text, start } = scanner;
  const isFirstEntry = scanner.keyStart >= 0 && scanner.colonEnd < 0 && scanner.key === '';
  const key = readKey(scanner);
  const next = scanner.skipSpace();
  const onSameLine = !scanner.crossedLine;
  if (next === Char.Equals && onSameLine) return scanner.fail('use : instead of = after a key');
  if (isFirstEntry && scanner.openers.length === 0) {
    return scanner.fail('an object was expected: entries such as key: value, or { }', start);
  }
  if (key === undefined) {
    return scanner.fail(`missing key before ${text[start]}; write key: value`, start);
  }
  if (onSameLine && !isQuote(first) && (isQuote(next) || next === Char.OpenBracket)) {
    const found = text[scanner.offset];
    return scanner.fail(
      `missing colon before ${found}; add it, or quote a key that holds ${found}`,
    );
  }
  const afterComma = /,[ \t]*$/.test(text.slice(Math.max(0, start - 20), start));
  const hint = afterComma ? ', or quote the value before it if the comma is part of it' : '';
  return scanner.fail(`this key has no colon; write key: value${hint}`, start);
}
