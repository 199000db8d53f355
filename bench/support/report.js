// Shared by the scripts in bench/: timing, R, and writing a result into its place in the docs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resource } from '../../src/main/resources.ts';

export const hardware = () =>
  `${availableParallelism()} cores of an ${cpus()[0].model.trim()}, Node ${process.versions.node}`;

/** The median of several runs, in seconds, with the last run's value. */
export async function timed(work, runs = 3) {
  const seconds = [];
  let value;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    value = await work();
    seconds.push((performance.now() - start) / 1000);
  }
  return { seconds: seconds.sort((a, b) => a - b)[Math.floor(runs / 2)], value };
}

/** Runs a script in bench/r, which prints JSON. */
export function runR(script, ...args) {
  try {
    return JSON.parse(
      execFileSync('Rscript', [resource('bench', 'r', script), ...args.map(String)], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
      }),
    );
  } catch (error) {
    throw new Error(
      'The comparison needs R: apt-get install r-cran-survival r-cran-timereg r-cran-rpact r-cran-jsonlite',
      { cause: error },
    );
  }
}

export const markdownTable = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Prints the text; with --write, also puts it between the page's two markers of that name. */
export function publish(page, name, text) {
  console.log(text);
  if (!process.argv.includes('--write')) return;
  const path = resource('docs', page);
  const [before, , after] = readFileSync(path, 'utf8').split(`<!-- ${name} -->`);
  if (after === undefined) throw new Error(`docs/${page} has no place for ${name}.`);
  writeFileSync(path, [before, `\n${text}\n`, after].join(`<!-- ${name} -->`));
}

/** The cells of the table that stands between the page's markers. */
export const publishedRows = (page, name) =>
  readFileSync(resource('docs', page), 'utf8')
    .split(`<!-- ${name} -->`)[1]
    .trim()
    .split('\n')
    .slice(2)
    .map((line) => line.slice(2, -2).split(' | '));
