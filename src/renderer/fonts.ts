// The fonts of other scripts join the main font's family. The browser reads each when text first needs it.
import { FONT_FAMILY } from '../core/present/charts/theme.ts';
import { FALLBACK_FONTS } from '../core/present/common/scripts.ts';

const WEIGHTS = { regular: '400', bold: '600' };

for (const font of FALLBACK_FONTS)
  for (const weight of ['regular', 'bold'] as const) {
    const unicodeRange = font.ranges.map(([from, to]) => `U+${from.toString(16)}-${to.toString(16)}`).join();
    const source = `url(fonts/${font[weight] ?? font.regular})`;
    document.fonts.add(new FontFace(FONT_FAMILY, source, { weight: WEIGHTS[weight], unicodeRange }));
  }

/** A chart is measured and drawn once, so the fonts for its text must be there first. */
export async function loadFontsFor(value: unknown): Promise<void> {
  const characters = new Set<string>();
  function collect(item: unknown): void {
    if (typeof item === 'string')
      for (const own of item.match(/[^ -\u058f\u2000-\u2e7f\s]/gu) ?? []) characters.add(own);
    else if (typeof item === 'object' && item !== null && !ArrayBuffer.isView(item))
      Object.values(item).forEach(collect);
  }
  collect(value);
  if (characters.size === 0) return;
  const text = [...characters].join('');
  await Promise.allSettled(
    Object.values(WEIGHTS).map((weight) => document.fonts.load(`${weight} 1em ${FONT_FAMILY}`, text)),
  );
}
