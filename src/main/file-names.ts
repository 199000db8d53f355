// Names that every system can hold. Windows is the strictest.

const FORBIDDEN = /[<>:"/\\|?*\p{Cc}]/gu;
/** Windows takes these for devices, with any ending. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
const LONGEST_NAME = 255;

export function nameProblem(name: string, platform: string = process.platform): string | undefined {
  const isWindows = platform === 'win32';
  if ((platform === 'linux' ? Buffer.byteLength(name) : name.length) > LONGEST_NAME) return 'the name is too long';
  if (!isWindows) return undefined;
  const forbidden = [...new Set(name.match(FORBIDDEN))].map((own) => (own < ' ' ? 'a control character' : own));
  if (forbidden.length > 0) return `Windows does not allow ${forbidden.join(' or ')} in a name`;
  if (DEVICE.test(name)) return `Windows keeps the name ${name.split('.')[0].trim()} for a device`;
  return /[. ]$/.test(name) ? 'Windows does not allow a name to end in a full stop or a space' : undefined;
}

/** For a name that the product makes up, since its file may be carried to another system. Its end is kept. */
export function portableName(name: string, mostBytes = LONGEST_NAME): string {
  const letters = [...name.replace(FORBIDDEN, '_').replace(/[. ]$/, '_')];
  while (Buffer.byteLength(letters.join('')) >= mostBytes) letters.shift();
  const kept = letters.join('');
  return DEVICE.test(kept) ? `_${kept}` : kept;
}
