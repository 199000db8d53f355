// node bench/statistics-speed.js [--write]: each statistic beside its R function, by the files of bench/statistics.
import { readdirSync } from 'node:fs';
import { hardware, markdownTable, publish } from './support/report.js';

const rows = [];
for (const file of readdirSync(new URL('statistics', import.meta.url)).sort())
  rows.push(...(await (await import(`./statistics/${file}`)).default()));

const milliseconds = (seconds) => `${Number((1000 * seconds).toPrecision(2)).toLocaleString('en-US')} ms`;
const cells = rows.map(({ name, seconds, other, otherSeconds, gap }) => [
  name,
  milliseconds(seconds),
  ...(other
    ? [
        `\`${other}\``,
        milliseconds(otherSeconds),
        `${Number((otherSeconds / seconds).toPrecision(2))} ×`,
        gap.toExponential(0),
      ]
    : ['', '', '', '']),
]);
const table = markdownTable(['Statistic', 'DSMB Desk', 'R function', 'R', 'Faster by', 'Difference'], cells);
publish('measurements.md', 'statistics-speed', `${table}\n\nOn one thread of ${hardware()}.`);
