import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { pathFrom, realPathOf, toFilePath } from '../../files/path.js';
import { withFile } from '../../files/read.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue, type Issue } from '../../errors/issue.js';
import { quoted } from '../../util/printable.js';
import { didYouMean } from '../../util/suggest.js';
import type { LoadContext } from '../load-context.js';
import type { FileRequest } from './files.js';

const EXTENSIONS = ['.jsonex', '.json5', '.jsonc', '.json'];
const OTHER_FORMATS = /^\.(ya?ml|toml|hjson|cson|ini|properties|xml|[cm]?[jt]s|coffee)$/;
const NOT_READ = 'this file is not read';
const VARIABLE_MAP = 'custom-environment-variables';

// A file in one of the folders.
interface Entry {
  path: string;
  dir: string;
  /** Its name without the extension. */
  layer: string;
  extension: string;
  isReadable: boolean;
}

/** The folders of `dir`, and the layers that they hold. */
export class ConfigFolders {
  private readonly dirs: string[];
  private readonly extensions: string[];
  private readonly entries: Entry[];

  constructor(private readonly context: LoadContext) {
    const { dir = [], parsers = {} } = context.options;
    this.dirs = [dir].flat().map(toFilePath);
    this.extensions = [...new Set([...EXTENSIONS, ...Object.keys(parsers)])];
    this.entries = this.dirs.flatMap((each) => {
      const names = namesIn(each, context).filter((name) => !name.startsWith('.'));
      return names.map((name) => {
        const extension = extname(name);
        const layer = name.slice(0, name.length - extension.length);
        return {
          path: pathFrom(each, name),
          dir: each,
          layer,
          extension,
          isReadable: this.extensions.includes(extension),
        };
      });
    });
  }

  /** The names that could be given as a profile. */
  profiles(loaded: readonly string[] = []): string[] {
    const isProfile = ({ layer, isReadable, path }: Entry): boolean =>
      isReadable &&
      !/^(default|local|local-.*)$/.test(layer) &&
      isLayer(layer) &&
      !loaded.includes(path);
    return [...new Set(this.entries.filter(isProfile).map(({ layer }) => layer))].sort();
  }

  /** Whether there is a file to load even without a profile. */
  get hasBase(): boolean {
    return this.entries.some(
      ({ layer, isReadable }) => isReadable && /^(default|local)$/.test(layer),
    );
  }

  /** The files that are laid over every profile. */
  get localFiles(): string[] {
    return this.entries
      .filter(({ layer, isReadable }) => isReadable && layer === 'local')
      .map(({ path }) => path);
  }

  /** A problem for each file that has the name of a layer, but a format that nothing reads. */
  unreadable(): Issue[] {
    return this.entries
      .filter(
        ({ layer, extension, isReadable }) =>
          !isReadable &&
          OTHER_FORMATS.test(extension) &&
          isLayer(layer) &&
          !/^index$|\.d$/.test(layer),
      )
      .map(({ path, extension }) =>
        createIssue('FILE', `${NOT_READ}; ${fixFor(extension)}`, { file: path }),
      );
  }

  /** The files to load, lowest first: each layer from every folder in turn. */
  filesFor(nodeEnv: string | undefined): FileRequest[] {
    const layers = this.layersFor(nodeEnv);
    const endings = `ending in ${this.extensions.join(', ')}`;
    const named = [this.context.options.profile ?? []].flat();
    this.warnOfUnread(layers);
    const files = layers.flatMap((layer) => {
      const found = this.dirs.flatMap((dir) => this.requestFor(layer, dir) ?? []);
      if (found.length === 0 && named.includes(layer)) {
        this.fail(
          `no file for the profile ${quoted(layer)}, ${endings}${didYouMean(layer, this.profiles())}`,
        );
      }
      return found;
    });
    if (files.length === 0) {
      this.fail(`no config file here; expected ${layers.join(' or ')}, ${endings}`);
    }
    return files;
  }

  /** Warns if `NODE_ENV` has chosen no profile, although there are some that were not loaded. */
  checkNodeEnv(nodeEnv: string | undefined, loaded: readonly string[]): void {
    const unused = this.profiles(loaded);
    if (this.context.options.profile !== undefined || unused.length === 0) return;
    const warn = (reason: string): void =>
      this.context.warn('FILE', reason, { file: this.dirs[0] });
    const development = this.entries.find(
      ({ layer }) => layer === 'development' && unused.includes(layer),
    );
    if (!nodeEnv && development) {
      warn(
        `development${development.extension} is not read, since NODE_ENV is not set; set it, or give profile: 'development'`,
      );
    }
    for (const name of this.layersFor(nodeEnv).filter(
      (each) => each !== 'default' && each !== 'local',
    )) {
      if (this.entries.some(({ layer }) => layer === name)) continue;
      warn(
        `NODE_ENV is ${quoted(name)}, which has no file; the profiles are ${unused.join(', ')}${didYouMean(name, unused) || '; add one, even an empty one'}`,
      );
    }
  }

  private layersFor(nodeEnv = ''): string[] {
    const profiles =
      this.context.options.profile ??
      nodeEnv
        .split(',')
        .map((name) => name.trim())
        .filter(Boolean);
    const layers = ['default', profiles].flat();
    return [...new Set([...layers, 'local'])];
  }

  private requestFor(layer: string, dir: string): FileRequest | undefined {
    const role = pathFrom(dir, layer);
    // A watcher looks at these alone, since other files may come and go in the folder.
    for (const extension of this.extensions) this.context.hooks.onRead?.(role + extension);
    const path = this.fileOf(layer, dir);
    if (path === undefined && layer !== 'local') this.context.noteInput(role, role, 'absent');
    return path === undefined ? undefined : { path, role };
  }

  private fileOf(layer: string, dir: string): string | undefined {
    const found = this.entries.filter(
      (each) => each.dir === dir && each.layer === layer && each.isReadable,
    );
    const names = this.extensions
      .filter((each) => found.some(({ extension }) => extension === each))
      .map((each) => layer + each);
    if (names.length > 1) {
      this.fail(`${names.join(' and ')} differ only in their extension; keep one`, dir);
    }
    return found[0]?.path;
  }

  // Warns of files that node-config would read, since a team that migrates from it may rely on
  // them.
  private warnOfUnread(layers: string[]): void {
    for (const { path, layer, extension, isReadable } of this.entries) {
      if (!isReadable && !OTHER_FORMATS.test(extension)) continue;
      const warn = (fix: string): void =>
        this.context.warn('FILE', `${NOT_READ}; ${fix}`, { file: path });
      const profile = layer.replace(/^local-/, '');
      if (layer === VARIABLE_MAP) {
        if (this.context.options.env?.map === undefined) warn('give its path as env.map');
      } else if (!layers.includes(layer)) {
        if (layers.includes(profile)) {
          warn(`move its values into local, or give profile: ['${profile}', 'local', '${layer}']`);
        }
      } else if (!isReadable) {
        warn(fixFor(extension));
      }
    }
  }

  private fail(reason: string, dir: string = this.dirs.join(', ')): never {
    throw new JsonexError('FILE', reason, { file: dir });
  }
}

// The names in a folder, with those of the files that exist only as texts of the hooks.
function namesIn(dir: string, { hooks }: LoadContext): string[] {
  const given = [...(hooks.texts?.keys() ?? [])]
    .filter((path) => realPathOf(dirname(path)) === realPathOf(dir))
    .map((path) => basename(path));
  if (given.length > 0 && !existsSync(dir)) return given;
  return [...new Set([...withFile(dir, 'read', () => readdirSync(dir)), ...given])];
}

function isLayer(name: string): boolean {
  return !/\bschema$/.test(name) && name !== VARIABLE_MAP;
}

function fixFor(extension: string): string {
  return /[jt]s$|coffee/.test(extension)
    ? 'import it, and give it as overrides'
    : `give parsers: { '${extension}': parse }, or convert it`;
}

/** Whether an extension, such as `.yaml`, is that of another config format. */
export function isOtherFormat(extension: string): boolean {
  return OTHER_FORMATS.test(extension.toLowerCase());
}
