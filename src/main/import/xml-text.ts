// Text as a workbook's XML holds it (ECMA-376, part 1, 18.4 and 22.9.2.19).
const ENTITIES: Record<string, string> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };

function character(entity: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES[name];
  const code = Number(name.replace('#', '0'));
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

const unescaped = (xml: string) =>
  xml
    .replace(/&(quot|apos|lt|gt|amp|#\d{1,7}|#x[\da-fA-F]{1,6});/g, character)
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export function xmlText(xml: string): string {
  if (!/[&_<\r]/.test(xml)) return xml;
  const [first, ...sections] = xml.split('<![CDATA[');
  const rest = sections.map((section) => {
    const end = section.indexOf(']]>');
    return end < 0 ? section : section.slice(0, end) + unescaped(section.slice(end + 3));
  });
  return (unescaped(first) + rest.join('')).replaceAll('\r\n', '\n');
}

/** The content of each element that has one of the names, none of which lies within another that is given. */
export function elementsOf(xml: string, names: string[]): { name: string; content: string }[] {
  const elements = [];
  let open: { name: string; from: number } | undefined;
  for (const { 0: tag, 1: slash, 2: name, index } of xml.matchAll(/<(\/?)(?:\w+:)?(\w+)\b[^<>]*>/g)) {
    if (open) {
      if (!slash || name !== open.name) continue;
      elements.push({ name, content: xml.slice(open.from, index) });
      open = undefined;
    } else if (!slash && names.includes(name)) {
      if (tag.endsWith('/>')) elements.push({ name, content: '' });
      else open = { name, from: index + tag.length };
    }
  }
  return elements;
}

/** All the runs of a string, without its phonetic guide. */
export const richText = (xml: string) =>
  elementsOf(xml, ['t', 'rPh'])
    .map(({ name, content }) => (name === 't' ? xmlText(content) : ''))
    .join('');

/** Plain text followed by runs, of which earlier editions read only the plain part. */
export const hasRunsAfterText = (xml: string) => /^\s*<(?:\w+:)?t[\s/>]/.test(xml) && /<(?:\w+:)?r[\s>]/.test(xml);
