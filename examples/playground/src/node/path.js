// Stands in for `node:path`. `resolve` is left out, since a browser has no working directory.
import path from 'path-browserify';

export const { basename, dirname, extname, isAbsolute, join, sep } = path;
