import { existsSync, readFileSync } from 'node:fs';
import { resource } from '../../src/main/resources.ts';

// CDISC's pilot study may not be shipped, so its tests run only where it lies beside the project.
const pilotPath = (file) => resource('..', 'shared', 'cases', 'cdisc-pilot', file);

export const hasPilot = existsSync(pilotPath('plan.json'));
export const pilotJson = (file) => JSON.parse(readFileSync(pilotPath(file), 'utf8'));
export const pilotFiles = () =>
  pilotJson('expected.json').files.map((file) => ({ file, bytes: readFileSync(pilotPath(file)) }));
