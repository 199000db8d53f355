import { afterEach, expect, test, vi } from 'vitest';
import { decoderOf } from '../../../src/main/import/text.ts';

afterEach(() => vi.unstubAllGlobals());

// The indexes of the WHATWG Encoding Standard; glibc's iconv agrees. Node 24's own decoder lacks the Korean syllable.
test.each([
  ['windows-1252', '80929ae9', '€’šé'],
  ['cp1250', '8ab3f8', 'Šłř'],
  ['cp1251', 'c4e0', 'Да'],
  ['macintosh', '8e', 'é'],
  ['shift_jis', '8e8e8cb1', '試験'],
  ['gb18030', 'cad4d1e981308130', '试验\u0080'],
  ['euc-kr', '8c63', '똠'],
])("%s is read without the runtime's decoder", (page, bytes, text) => {
  vi.stubGlobal('TextDecoder', undefined);
  expect(decoderOf(page)(Buffer.from(bytes, 'hex'))).toBe(text);
});
