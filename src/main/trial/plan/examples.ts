// The trials that ship with the product.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import type { Recommend } from '../../../core/rules/meetings.ts';
import type { Request, Upload } from '../../../core/service/api.ts';
import { onFile } from '../../files.ts';
import { resource } from '../../resources.ts';
import type { TrialFile } from '../../store/trial-file.ts';
import { enrol } from '../people/people.ts';
import { freePath } from '../session/destinations.ts';
import type { Environment } from '../session/environment.ts';
import { createTrial } from './create.ts';

/** Published, since an example holds nothing secret. */
export const EXAMPLE_PASSPHRASE = 'example passphrase';

const exampleUser = (user: string) => ({ user, name: `Example ${user}`, passphrase: EXAMPLE_PASSPHRASE });

export interface Example {
  id: string;
  title: string;
  /** The name of its trial file. */
  name: string;
  files: string[];
  looks: { cutoff: string; final: boolean; recommend: Recommend; reason: string }[];
}

export const examples = (): Example[] =>
  readdirSync(resource('examples'))
    .sort()
    .map((id) => ({
      id,
      ...(JSON.parse(readFileSync(resource('examples', id, 'example.json'), 'utf8')) as Omit<Example, 'id'>),
    }));

export function exampleNamed(id: string): Example {
  const example = examples().find((other) => other.id === id);
  if (example) return example;
  throw badInput(
    `There is no example "${id}". The examples are: ${examples()
      .map((other) => other.id)
      .join(', ')}.`,
  );
}

export const exampleUpload = ({ id }: Example, file: string): Upload => ({
  file,
  bytes: new Uint8Array(readFileSync(resource('examples', id, file))),
});

export function exampleOf(file: TrialFile): Example | undefined {
  const { example } = JSON.parse(file.entry(1)?.detail ?? '{}') as { example?: string };
  return examples().find(({ id }) => id === example);
}

/** Unless the caller brings a statistician, it has one user of each role. */
export async function createExample(request: Request<'createExample'>, environment: Environment) {
  const example = exampleNamed(request.example);
  onFile('create', request.folder, () => mkdirSync(request.folder, { recursive: true }));
  const trial = {
    file: freePath(join(request.folder, example.name), '.dsmb'),
    plan: exampleUpload(example, 'plan.json'),
  };
  if (request.statistician) return createTrial({ ...trial, statistician: request.statistician }, environment);
  const created = await createTrial({ ...trial, statistician: exampleUser('statistician') }, environment, example.id);
  await Promise.all([
    enrol(created.session, {
      newcomer: exampleUser('chair'),
      role: 'board-member',
      chair: true,
      passphrase: EXAMPLE_PASSPHRASE,
    }),
    enrol(created.session, { newcomer: exampleUser('auditor'), role: 'auditor', passphrase: EXAMPLE_PASSPHRASE }),
  ]);
  return created;
}
