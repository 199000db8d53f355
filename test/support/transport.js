// Writes SAS transport files (version 5) from technical note TS-140, for the reader's tests.
const card = (text) => Buffer.from(text.padEnd(80), 'latin1');
const header = (kind, digits = '') =>
  card(`HEADER RECORD*******${kind.padEnd(8)}HEADER RECORD!!!!!!!${digits.padEnd(30, '0')}`);
const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc((80 - (bytes.length % 80)) % 80, ' ')]);

function writeIbm(bytes, at, value) {
  bytes.fill(0, at, at + 8);
  if (value === null) bytes[at] = 0x2e;
  if (!value) return;
  const exponent = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
  bytes.writeBigUInt64BE(BigInt(Math.round((Math.abs(value) / 16 ** exponent) * 2 ** 56)), at);
  bytes[at] = (value < 0 ? 0x80 : 0) + 64 + exponent;
}

function member([name, { columns, rows, formats = {} }]) {
  const isText = columns.map((_, column) => rows.some((cells) => typeof cells[column] === 'string'));
  const lengths = columns.map((_, column) =>
    isText[column] ? rows.reduce((most, cells) => Math.max(most, cells[column].length), 1) : 8,
  );
  const offsets = lengths.map((_, column) => lengths.slice(0, column).reduce((a, b) => a + b, 0));
  const variables = columns.map((column, index) => {
    const bytes = Buffer.alloc(140);
    bytes.writeUInt16BE(isText[index] ? 2 : 1, 0);
    bytes.writeUInt16BE(lengths[index], 4);
    bytes.write(column.padEnd(48) + (formats[column] ?? '').padEnd(8), 8, 'latin1');
    bytes.writeUInt32BE(offsets[index], 84);
    return bytes;
  });
  const width = offsets.at(-1) + lengths.at(-1);
  const data = Buffer.alloc(width * rows.length, ' ');
  rows.forEach((cells, row) =>
    cells.forEach((cell, column) =>
      isText[column]
        ? data.write(cell, row * width + offsets[column], 'latin1')
        : writeIbm(data, row * width + offsets[column], cell),
    ),
  );
  const top = [
    header('MEMBER', '000000000000000001600000000140'),
    header('DSCRPTR'),
    card(`SAS     ${name}`),
    card(''),
  ];
  return [
    ...top,
    header('NAMESTR', String(columns.length).padStart(10, '0')),
    padded(Buffer.concat(variables)),
    header('OBS'),
    padded(data),
  ];
}

/** Data sets by name, each {columns, rows, formats}. A column is text if it holds a string; null is missing. */
export const transportFile = (sets) =>
  Buffer.concat([header('LIBRARY'), card('SAS     SAS     SASLIB'), card(''), ...Object.entries(sets).flatMap(member)]);
