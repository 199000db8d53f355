// The trials that ship with the product.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Request, Upload } from '../../core/api.ts';
import { badInput } from '../../core/errors.ts';
import type { Recommend } from '../../core/meetings.ts';
import { onFile } from '../files.ts';
import { resource } from '../resources.ts';
import type { TrialFile } from '../store/trial-file.ts';
import type { Environment } from './environment.ts';
import { createTrial } from './plans.ts';
import { freePath } from './reports.ts';
import type { Session } from './session.ts';

/** Published, since an example holds nothing secret. */
export const EXAMPLE_USER = { user: 'statistician', name: 'Example statistician', passphrase: 'example passphrase' };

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

export function createExample(request: Request<'createExample'>, environment: Environment): Promise<Session> {
  const example = exampleNamed(request.example);
  onFile('create', request.folder, () => mkdirSync(request.folder, { recursive: true }));
  const file = freePath(join(request.folder, example.name), '.dsmb');
  const trial = { file, plan: exampleUpload(example, 'plan.json'), statistician: request.statistician ?? EXAMPLE_USER };
  return createTrial(trial, environment, request.statistician ? undefined : example.id);
}
