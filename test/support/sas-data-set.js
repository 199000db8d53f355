// Writes simulated SAS data sets (.sas7bdat) for the reader's tests. R's haven reads them; see data-set.test.js.
const MAGIC = `${'00'.repeat(12)}c2ea8160b31411cfbd92080009c7318c181f1011`;
const HEADER = 1024;

function runAt(row, at, most) {
  let count = 1;
  while (count < most && row[at + count] === row[at]) count++;
  return count;
}

function packRuns(row) {
  const packed = [];
  for (let at = 0, count; at < row.length; at += count) {
    const filler = [0x40, 0x20, 0].indexOf(row[at]);
    count = runAt(row, at, 4000);
    if (count >= 18 && filler >= 0) packed.push(0x50 + 16 * filler + ((count - 17) >> 8), (count - 17) & 255);
    else if (count >= 18) packed.push(0x40 + ((count - 18) >> 8), (count - 18) & 255, row[at]);
    else if (count >= 3) packed.push(...(filler >= 0 ? [0xd0 + 16 * filler + count - 2] : [0xc0 + count - 3, row[at]]));
    else {
      while (at + count < row.length && count < 4000 && runAt(row, at + count, 3) < 3) count++;
      const control = count <= 64 ? [0x80 + count - 1] : [(count - 64) >> 8, (count - 64) & 255];
      packed.push(...control, ...row.subarray(at, at + count));
    }
  }
  return Buffer.from(packed);
}

/** The next item, and how many of the row's bytes it stands for. */
function rossItem(row, at) {
  const run = runAt(row, at, 4000);
  if (run >= 19) return [[0x10 + ((run - 19) & 15), (run - 19) >> 4, row[at]], run];
  if (run >= 3) return [[run - 3, row[at]], run];
  const from = at + 3 <= row.length ? row.indexOf(row.subarray(at, at + 3), Math.max(0, at - 4000)) : at;
  if (at - from < 3) return [[row[at]], 1];
  let count = 3;
  while (count < Math.min(271, at - from) && row[from + count] === row[at + count]) count++;
  const [low, high] = [(at - from - 3) & 15, (at - from - 3) >> 4];
  return [count < 16 ? [16 * count + low, high] : [0x20 + low, high, count - 16], count];
}

function packRoss(row) {
  const packed = [];
  for (let at = 0, items = 0, bits = 0; at < row.length; items++) {
    if (items % 16 === 0) bits = packed.push(0, 0) - 2;
    const [item, count] = rossItem(row, at);
    if (count > 1) packed[bits + ((items % 16) >> 3)] |= 0x80 >> (items % 8);
    packed.push(...item);
    at += count;
  }
  return Buffer.from(packed);
}

const COMPRESSIONS = { char: ['SASYZCRL', packRuns], binary: ['SASYZCR2', packRoss] };

/** `size` bytes, with whole numbers given as [place, bytes, value]. */
function record(bigEndian, size, fields) {
  const bytes = Buffer.alloc(size);
  for (const [at, length, value] of fields) {
    const whole = Buffer.alloc(8);
    whole.writeBigInt64LE(BigInt(value));
    (bigEndian ? whole.subarray(0, length).reverse() : whole.subarray(0, length)).copy(bytes, at);
  }
  return bytes;
}

function variablesOf({ columns, rows, lengths = {} }, encoding) {
  let offset = 0;
  return columns.map((name, column) => {
    const isText = rows.some((cells) => typeof cells[column] === 'string');
    const longest = () => rows.reduce((most, cells) => Math.max(most, Buffer.byteLength(cells[column], encoding)), 1);
    const length = lengths[name] ?? (isText ? longest() : 8);
    offset += length;
    return { name, isText, length, offset: offset - length };
  });
}

function rowOf(cells, variables, { bigEndian, encoding }) {
  const row = Buffer.allocUnsafe(variables.at(-1).offset + variables.at(-1).length).fill(' ');
  variables.forEach(({ isText, offset, length }, column) => {
    const cell = cells[column];
    if (isText) return row.write(cell, offset, encoding);
    const double = Buffer.allocUnsafe(8);
    if (typeof cell === 'number') double.writeDoubleBE(cell);
    else double.fill(0).set([0xff, 0xff, ~(cell ? cell.missing.charCodeAt(0) - 63 : 1) & 255]);
    (bigEndian ? double.subarray(0, length) : double.subarray(0, length).reverse()).copy(row, offset);
  });
  return row;
}

function describe({ rows, labels = {}, formats = {} }, variables, options) {
  const { width, bigEndian, compression, deleted, encoding, mixedRows } = options;
  let texts = Buffer.from(`${'\0'.repeat(12)}${COMPRESSIONS[compression]?.[0] ?? ' '.repeat(8)}${' '.repeat(16)}`);
  function reference(at, text = '') {
    const [own, start] = [Buffer.from(text, encoding), texts.length];
    texts = Buffer.concat([texts, own, Buffer.alloc(-own.length & 3)]);
    return [
      [at + 2, 2, start],
      [at + 4, 2, own.length],
    ];
  }
  const make = (signature, size, fields) =>
    record(bigEndian, size, [[0, signature > 0 ? 4 : width, signature], ...fields]);
  const list = (signature, size, fieldsOf) =>
    make(signature, 2 * width + 12 + size * variables.length, [
      [width, 2, 8 + size * variables.length],
      ...variables.flatMap((variable, index) => fieldsOf(variable, width + 8 + size * index)),
    ]);
  const size = width === 8 ? 808 : 480;
  const counts = {
    5: variables.at(-1).offset + variables.at(-1).length,
    6: rows.length,
    7: deleted.length,
    15: mixedRows,
  };
  const sizes = [
    make(0xf7f7f7f7, size, [
      ...Object.entries(counts).map(([word, count]) => [word * width, width, count]),
      [size - 116, 2, 12],
      [size - 114, 2, compression ? 8 : 0],
    ]),
    make(0xf6f6f6f6, 3 * width, [[width, width, variables.length]]),
  ];
  const lists = [
    list(-1, 8, ({ name }, at) => reference(at, name)),
    list(-4, width + 8, ({ offset, length, isText }, at) => [
      [at, width, offset],
      [at + width, 4, length],
      [at + width + 6, 1, isText ? 2 : 1],
    ]),
    ...variables.map(({ name }) =>
      make(-1026, 3 * width + 40, [
        ...reference(3 * width + 22, formats[name]),
        ...reference(3 * width + 28, labels[name]),
      ]),
    ),
  ];
  const text = make(-3, 2 * width + 4 + texts.length, [[width, 2, texts.length]]);
  texts.copy(text, width + 2, 2);
  return [...sizes, text, ...lists].map((bytes) => ({ bytes, storage: 0, type: 0 }));
}

const rowsStart = (width, subheaders) => Math.ceil((4 * width + 8 + 3 * width * subheaders) / 8) * 8;
const roomAfter = (subheaders, { width, pageSize }) =>
  subheaders.reduce((room, { bytes }) => room - bytes.length, pageSize - rowsStart(width, subheaders.length));

function pageOf(subheaders, rows, { width, bigEndian, pageSize }) {
  let end = pageSize;
  const places = subheaders.map(({ bytes }) => (end -= bytes.length));
  const kind = rows.length === 0 ? 0 : subheaders.length === 0 ? 0x100 : 0x200;
  const page = record(bigEndian, pageSize, [
    [4 * width, 2, kind + (rows.some(({ isDeleted }) => isDeleted) ? 0x80 : 0)],
    [4 * width + 2, 2, subheaders.length + rows.length],
    [4 * width + 4, 2, subheaders.length],
    ...subheaders.flatMap(({ bytes, storage, type }, index) => {
      const at = 4 * width + 8 + 3 * width * index;
      return [
        [at, width, places[index]],
        [at + width, width, bytes.length],
        [at + 2 * width, 1, storage],
        [at + 2 * width + 1, 1, type],
      ];
    }),
  ]);
  subheaders.forEach(({ bytes }, index) => bytes.copy(page, places[index]));
  let at = rowsStart(width, subheaders.length);
  for (const { bytes } of rows) at += bytes.copy(page, at);
  rows.forEach(({ isDeleted }, row) => (page[at + (row >> 3)] |= isDeleted ? 0x80 >> (row & 7) : 0));
  return page;
}

function pagesOf(table, options) {
  const variables = variablesOf(table, options.encoding);
  const length = variables.at(-1).offset + variables.at(-1).length;
  const rows = table.rows.map((cells, row) => ({
    bytes: rowOf(cells, variables, options),
    isDeleted: options.deleted.includes(row),
  }));
  const fitting = (subheaders) => Math.floor((roomAfter(subheaders, options) - 1) / (length + 1 / 8));
  const mixedRows = fitting(describe(table, variables, { ...options, mixedRows: 0 }));
  const description = describe(table, variables, { ...options, mixedRows });
  if (!options.compression) {
    const pages = [pageOf(description, rows.slice(0, mixedRows), options)];
    for (let at = mixedRows; at < rows.length; at += fitting([]))
      pages.push(pageOf([], rows.slice(at, at + fitting([])), options));
    return pages;
  }
  const groups = [description];
  let room = roomAfter(description, options);
  for (const { bytes, isDeleted } of rows) {
    const packed = COMPRESSIONS[options.compression][1](bytes);
    const own = packed.length < length ? { bytes: packed, storage: 4 } : { bytes, storage: 0 };
    const needed = own.bytes.length + 3 * options.width;
    if (needed + 8 > room) {
      groups.push([]);
      room = roomAfter([], options);
    }
    groups.at(-1).push({ ...own, type: 1, ...(isDeleted && { storage: 5 }) });
    room -= needed;
  }
  return groups.map((group) => pageOf(group, [], options));
}

/**
 * A table is {columns, rows, labels, formats, lengths}. A column is text if it holds a string; null is missing, and
 * {missing: 'A'} is .A. `compression` is 'char' or 'binary', and `deleted` lists rows from 0.
 */
export function dataSetFile(table, choices = {}) {
  const options = { width: 8, bigEndian: false, pageSize: 4096, deleted: [], encoding: 'utf8', ...choices };
  const { width, bigEndian, pageSize, encoding, codePage = encoding === 'utf8' ? 20 : 62 } = options;
  const pages = pagesOf(table, options);
  const shift = width - 4;
  const header = record(bigEndian, HEADER, [
    ...[32, 35].map((at) => [at, 1, width === 8 ? 0x33 : 0x22]),
    [37, 1, bigEndian ? 0 : 1],
    [70, 1, codePage],
    [196 + shift, 4, HEADER],
    [200 + shift, 4, pageSize],
    [204 + shift, width, pages.length],
  ]);
  header.write(MAGIC, 'hex');
  header.write('SAS FILEDATA', 84);
  header.write('9.0401M7', 216 + 2 * shift);
  return Buffer.concat([header, ...pages]);
}
