// How `--fix` spells a new key, and lays out the place that an entry leaves and the place where it arrives.
import assert from 'node:assert/strict';
import { project } from './fix-support.js';

// A row has a title, a text and the fixed text, and may have a file's extension and moves of its own.
function fixes(title, defaultMoves, rows) {
  describe(`jsonex config --fix ${title}`, () => {
    for (const [name, text, fixed, { extension = 'jsonex', moved = defaultMoves } = {}] of rows) {
      it(name, async () => {
        const file = `a.${extension}`;
        const options = `files: ['${file}'], moved: ${JSON.stringify(moved)}`;
        const { fix, read } = project({ [file]: text }, options);
        const { status, stderr } = await fix();
        assert.deepEqual([status, stderr, read(file)], [0, '', fixed]);
      });
    }
  });
}

fixes('quotes a new key', { a: 'x-y', b: 'x y', c: '["x.y"]', d: 'xy' }, [
  ['only if JSONEX needs it', 'a:1, b:2, c:3, d:4', 'x-y:1, "x y":2, "x.y":3, xy:4'],
  ['as the old key was quoted', "'a':1, `d`:4", "'x-y':1, `xy`:4"],
  ['in JSON5, unless it is an identifier', '{a:1, d:4}', '{"x-y":1, xy:4}', { extension: 'json5' }],
  ["with JSON5's single quotes", "{'a':1}", "{'x-y':1}", { extension: 'json5' }],
]);

fixes('closes the gap', { 'g.a': 'h.a' }, [
  [
    'between the only entry and a comment',
    'g { a:  1 }\n\n// End.\n',
    '// End.\nh: {\n  a:  1\n}\n',
  ],
  ['at the start of a map', 'h {}\ng {\n  a: 1\n\n  b:  2\n}', 'h {\n  a: 1\n}\ng {\n  b:  2\n}'],
  ['at the end of a map', 'h {}\ng {\n  b:  2\n\n  a: 1\n}', 'h {\n  a: 1\n}\ng {\n  b:  2\n}'],
  [
    'at the end of an indented map',
    'g {\n  i {\n    b:  2\n\n    a: 1\n  }\n}',
    'g {\n  i {\n    b:  2\n  }\n}\na: 1',
    { moved: { 'g.i.a': 'a' } },
  ],
  ['at the start of the text', 'g { a: 1 }\n\nh { b:  2 }\n', 'h { b:  2, a: 1 }\n'],
  ['at the end of the text', 'h { b:  2 }\n\ng { a: 1 }\n', 'h { b:  2, a: 1 }\n'],
  [
    'between two empty lines that end in CRLF',
    'b:  2\r\n\r\ng { a: 1 }\r\n\r\nh { c: 3 }\r\n',
    'b:  2\r\n\r\nh { c: 3, a: 1 }\r\n',
  ],
  [
    'but keeps a single empty line below',
    'b:  2\ng { a: 1 }\n\nh { c: 3 }\n',
    'b:  2\n\nh { c: 3, a: 1 }\n',
  ],
  [
    'but keeps a single empty line above',
    'b:  2\n\ng { a: 1 }\nh { c: 3 }\n',
    'b:  2\n\nh { c: 3, a: 1 }\n',
  ],
  [
    'but keeps the empty lines elsewhere',
    'b:  2\n\nc: 3\ng { a: 1 }\nd: 4\n\nh { c: 3 }\n',
    'b:  2\n\nc: 3\nd: 4\n\nh { c: 3, a: 1 }\n',
  ],
  [
    'but keeps the line end after an entry that shared its line',
    'h { c:  3 }\ng { a: 1\n  b: 2 }',
    'h { c:  3, a: 1 }\ng { \n  b: 2 }',
  ],
  ['of the only entry', '// Head.\n\ng { a:  1 }  \n', '// Head.\n\nh: {\n  a:  1\n}\n'],
  ['of the only entry, which has no line end', 'g { a:  1 }', 'h: {\n  a:  1\n}\n'],
  [
    'of the only entry, above a comment',
    'g { a:  1 }\r\n// End.',
    '// End.\r\nh: {\r\n  a:  1\r\n}\r\n',
  ],
]);

fixes('takes along', { a: 'h.a' }, [
  [
    'a comment that ends the text',
    'h {\n  b:  2\n}\na: 1 // A.',
    'h {\n  b:  2\n  a: 1 // A.\n}\n',
  ],
  [
    'the comment above the last line',
    'h {\n  b:  2\n}\n// A.\na: 1',
    'h {\n  b:  2\n  // A.\n  a: 1\n}\n',
  ],
  [
    'no comment above a line with other entries',
    'h { b:  2 }\n// Both.\na: 1, c: 3\n',
    'h { b:  2, a: 1 }\n// Both.\nc: 3\n',
  ],
  [
    'no comment of the line before',
    'h { b:  2 } // H.\na: 1\n// C.\nc: 3\n',
    'h { b:  2, a: 1 } // H.\n// C.\nc: 3\n',
  ],
  [
    'a comment above, into a map on one line',
    '// A.\na: 1\nh { b:  2 }\n',
    'h {\n  b:  2,\n  // A.\n  a: 1\n}\n',
  ],
  [
    'a comment above and a comment after',
    '// A.\na: 1 // One.\nh { b:  2 }\n',
    'h {\n  b:  2,\n  // A.\n  a: 1 // One.\n}\n',
  ],
  [
    'the lines of a value, into a map on one line',
    'a: [\n  1\n]\nh { b:  2 }\n',
    'h {\n  b:  2,\n  a: [\n    1\n  ]\n}\n',
  ],
  [
    'a comment, into maps on one line',
    '// A.\na: 1\nh { i { b:  2 } }\n',
    'h {\n  i {\n    b:  2,\n    // A.\n    a: 1\n  }\n}\n',
    { moved: { a: 'h.i.a' } },
  ],
  [
    "each emptied map's comments with its own entry",
    'h { b:  2 }\n// F.\nf { x: 1 }\n// G.\ng { y: 2 } // G!\n',
    'h {\n  b:  2,\n  // F.\n  x: 1,\n  // G.\n  // G!\n  y: 2\n}\n',
    { moved: { 'f.x': 'h.x', 'g.y': 'h.y' } },
  ],
  [
    'the comments of two emptied maps, one in the other',
    'b:  2\n// F.\nf {\n  // G.\n  g { x: 1 }\n}\n',
    'b:  2\n// F.\n// G.\nx: 1\n',
    { moved: { 'f.g.x': 'x' } },
  ],
]);

fixes('moves', {}, [
  [
    'a map before a later entry that goes into it',
    'f { g { y: 2 }, z: 3 }\nx:  1\n',
    'f { z: 3 }\nh { y: 2, x:  1 }\n',
    { moved: { x: 'h.x', 'f.g': 'h' } },
  ],
  [
    'a map before the entry that goes into it',
    'x:  1\nf { g { y: 2 }, z: 3 }\n',
    'f { z: 3 }\nh { y: 2, x:  1 }\n',
    { moved: { x: 'h.x', 'f.g': 'h' } },
  ],
  [
    'an entry out of a map that is renamed',
    'f { x:  1, y: 2 }\n',
    'g { y: 2 }\nx:  1\n',
    { moved: { f: 'g', 'f.x': 'x' } },
  ],
  [
    'an entry out of a map that moves',
    'f { x:  1, y: 2 }\nh { z: 3 }\n',
    'h { z: 3, f { y: 2 } }\nx:  1\n',
    { moved: { f: 'h.f', 'f.x': 'x' } },
  ],
  [
    'an entry of a .jsonex file that is strict JSON, and keeps it strict',
    '{"a":  1}',
    '{\n  "h": {\n    "a":  1\n  }\n}',
    { moved: { a: 'h.a' } },
  ],
]);
