// PowerShell and cmd leave wildcards to the program.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import { onFile } from '../../files.ts';

/** The question mark of a long path's prefix, \\?\, is no wildcard. */
const isPattern = (path: string) => /[*?]/.test(path.replace(/^\\\\\?\\/, '')) && !existsSync(path);

/** Only * and ? are special: brackets and braces are common in folders' names. */
function matcherOf(pattern: string): RegExp {
  const source = pattern.replace(/[$()*+.?[\\\]^{|}]/g, (own) => ({ '*': '.*', '?': '.' })[own] ?? `\\${own}`);
  return new RegExp(`^${source}$`, process.platform === 'win32' ? 'isu' : 'su');
}

function matches(pattern: string, kind: 'isFile' | 'isDirectory'): string[] {
  const isOfKind = (path: string) => onFile('read', path, () => statSync(path, { throwIfNoEntry: false })?.[kind]());
  if (!isPattern(pattern)) return [pattern].filter(isOfKind);
  const name = basename(pattern);
  const matcher = matcherOf(name);
  // Hidden files, and those that Excel keeps beside an open workbook, match only when they are asked for.
  const isWanted = (own: string) => matcher.test(own) && (!/^(\.|~\$)/.test(own) || own[0] === name[0]);
  return matches(dirname(pattern), 'isDirectory').flatMap((folder) =>
    onFile('read', folder, () => readdirSync(folder))
      .filter(isWanted)
      .sort()
      .map((own) => join(folder, own))
      .filter(isOfKind),
  );
}

export function expanded(argument: string): string[] {
  if (!isPattern(argument)) return [argument];
  const paths = matches(argument, 'isFile');
  if (paths.length === 0) throw badInput(`No file matches ${argument}.`);
  return paths;
}
