import type { LookView } from '../../../core/api.ts';
import type { BandResult, LookResult } from '../../../core/look/result.ts';
import { sectionsText } from './terminal.ts';

/** A band's one curve stands beside its critical value. A joint band's first does, and all are under `components`. */
function bandJson({ components, ...band }: BandResult) {
  const [first] = components;
  if (components.length === 1) return { ...first, ...band };
  const differences = components.filter(({ excludesZero }) => excludesZero !== null);
  return {
    ...first,
    ...band,
    excludesZero: differences.length > 0 ? differences.some(({ excludesZero }) => excludesZero) : null,
    components,
  };
}

export const lookJson = (result: LookResult) => ({ ...result, bands: result.bands.map(bandJson) });

export const lookText = ({ sections }: LookView) =>
  sectionsText(sections.filter(({ title }) => title !== 'Curves' && title !== 'Data'));
