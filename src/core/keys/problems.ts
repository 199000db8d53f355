// What is wrong with a JSON input, key by key.

export interface Problem {
  key: string;
  message: string;
}
export type Problems = Generator<Problem>;

export const keyOf = (path: PropertyKey[]) =>
  path.map((part, index) => (typeof part === 'number' ? `[${part}]` : `${index ? '.' : ''}${String(part)}`)).join('');

export const quoted = (names: string[]) => names.map((name) => `"${name}"`).join(', ');
export const increasing = (values: number[]) =>
  values.every((value, index) => index === 0 || value > values[index - 1]);

export function* repeats(key: string, names: string[]): Problems {
  const folded = names.map((name) => name.toLowerCase());
  const repeated = names.filter((_, index) => folded.indexOf(folded[index]) < index);
  if (repeated.length > 0) yield { key, message: `uses ${quoted(repeated)} twice` };
}

export const warningText = ({ key, message }: Problem) => `${key} ${message}.`;
