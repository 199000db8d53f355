// The fonts of other scripts join the main font's family. The browser reads each when text first needs it.
import { FONT_FAMILY } from '../core/present/charts/theme.ts';
import { FALLBACK_FONTS, isolated } from '../core/present/common/scripts.ts';

const BLOCKS = ['heading', 'text', 'facts', 'progress', 'figure', 'table', 'results'];
const WEIGHTS = { regular: '400', bold: '600' };

for (const font of FALLBACK_FONTS)
  for (const weight of ['regular', 'bold'] as const) {
    const unicodeRange = font.ranges.map(([from, to]) => `U+${from.toString(16)}-${to.toString(16)}`).join();
    const source = `url(fonts/${font[weight] ?? font.regular})`;
    document.fonts.add(new FontFace(FONT_FAMILY, source, { weight: WEIGHTS[weight], unicodeRange }));
  }

/**
 * Isolates right-to-left text in a reply's blocks, in place, as the PDF does. It also loads the fonts for the reply's
 * text, since a chart is measured and drawn once.
 */
export async function prepareText(reply: unknown): Promise<void> {
  const characters = new Set<string>();
  function visit(value: unknown, isShown: boolean): void {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    const fields = value as Record<string, unknown>;
    const isInBlock = isShown || BLOCKS.includes(fields.type as string);
    for (const [key, item] of Object.entries(fields)) {
      // The names of whom a cell counts go back to the service.
      if (typeof item !== 'string') visit(item, isInBlock && key !== 'counted');
      else if (/[^\s -~]/.test(item)) {
        for (const own of item.match(/[^ -\u058f\u2000-\u2e7f\s]/gu) ?? []) characters.add(own);
        if (isInBlock && key !== 'link') fields[key] = isolated(item);
      }
    }
  }
  visit(reply, false);
  if (characters.size === 0) return;
  const text = [...characters].join('');
  await Promise.allSettled(
    Object.values(WEIGHTS).map((weight) => document.fonts.load(`${weight} 1em ${FONT_FAMILY}`, text)),
  );
}
