// node scripts/make-fixture.js: stores a trial file of the current format, which every later version must open.
import { existsSync, rmSync } from 'node:fs';
import { resource } from '../src/main/resources.ts';
import { shippedMigrations } from '../src/main/store/database.ts';
import { Desk } from '../src/main/trial/desk.ts';
import { exampleNamed, exampleUpload } from '../src/main/trial/plan/examples.ts';

const passphrase = 'four quite unrelated words';
const file = resource('test', 'fixtures', `format-${shippedMigrations().length}.dsmb`);
if (existsSync(file)) throw new Error(`${file} exists, and a released format's fixture is never made again.`);

const example = exampleNamed('simulated');
const files = example.files.map((name) => exampleUpload(example, name));
const plan = exampleUpload(example, 'plan.json');
const desk = new Desk({ host: 'a script', interactive: false, scryptCost: 16 });
const signed = (method, request) => desk.call(method, { ...request, passphrase });

await desk.call('createTrial', { file, plan, statistician: { user: 'statistician', passphrase } });
await signed('enrol', { newcomer: { user: 'chair', passphrase }, role: 'board-member', chair: true });
await signed('lock');
const review = await signed('review', { cutoff: '2023-12-31', files });
await signed('decide', { meeting: review.meeting, recommend: 'continue', reason: '' });
const { meeting } = await signed('look', { cutoff: '2024-05-31', files, final: false });
await signed('correct', { files, reason: 'To store a correction' });
await signed('decide', { meeting, recommend: 'modify', reason: 'To store an amendment' });
rmSync((await signed('report', { meeting, open: true })).file);
const amended = Buffer.from(Buffer.from(plan.bytes).toString().replace('"planned": 170', '"planned": 180'));
await signed('amend', { plan: { file: 'plan.json', bytes: amended }, reason: 'More events are planned' });
await signed('declare', { declaration: { band: 'symptoms', drop: ['low'], reason: 'To store a declaration' } });
await signed('look', { cutoff: '2025-01-31', files, final: false });
await desk.close();
