// A simulated laboratory table as wide as SDTM's LB, to take the place of the large trial's narrow one.
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from '../../test/support/random.js';
import { day } from '../../test/support/tables.js';

const TESTS = ['ALT', 'AST', 'BILI', ...Array.from({ length: 17 }, (_, index) => `TEST${index + 1}`)];
const DAYS_BETWEEN_VISITS = 14;
const READ = 'id,test,date,value,low,high';
const UNREAD = 'STUDYID,DOMAIN,LBSEQ,LBREFID,LBTEST,LBCAT,LBORRES,LBORRESU,LBNAM,LBSPEC,VISITNUM,VISIT,EPOCH';

/** Visit after visit until the file has its size, with Windows' line ends. Gives the number of rows. */
export function writeWideLaboratory(folder, bytes) {
  const random = seeded(2);
  const [, ...lines] = readFileSync(join(folder, 'subjects.csv'), 'utf8').trim().split('\n');
  const people = lines.map((line) => line.split(','));
  const file = openSync(join(folder, 'laboratory.csv'), 'w');
  let [written, rows] = [writeSync(file, `${READ},${UNREAD}\r\n`), 0];
  for (let turn = 0; written < bytes; turn++) {
    const [[id, , entry], visit] = [people[turn % people.length], Math.floor(turn / people.length)];
    const date = day((Date.parse(entry) - Date.parse(day(0))) / 86_400_000 + DAYS_BETWEEN_VISITS * visit);
    const specimen = Math.floor(1e12 * random.uniform());
    const text = TESTS.map((test) => {
      const value = (25 * Math.exp(0.4 * random.normal())).toFixed(1);
      const unread = `LARGE,LB,${++rows},${specimen},Simulated analyte ${test},CHEMISTRY,${value},µmol/L,Simulated central laboratory,SERUM,${visit + 1},WEEK ${2 * visit},TREATMENT`;
      return `${id},${test},${date},${value},10,45,${unread}\r\n`;
    });
    written += writeSync(file, text.join(''));
  }
  closeSync(file);
  return rows;
}
