// Writes simulated Dataset-JSON, for the reader's tests. A table is {columns, rows, labels, formats, types}.
const columnsOf = ({ columns, rows, labels = {}, formats = {}, types = {} }) =>
  columns.map((name, index) => ({
    name,
    label: labels[name],
    displayFormat: formats[name],
    dataType: types[name] ?? (rows.some((cells) => typeof cells[index] === 'string') ? 'string' : 'float'),
  }));

const head = (table) => ({
  datasetJSONVersion: '1.1.0',
  records: table.records ?? table.rows.length,
  columns: columnsOf(table),
});

export const datasetJson = (table) => JSON.stringify({ ...head(table), rows: table.rows });

export const datasetNdjson = (table) =>
  [head(table), ...table.rows].map((line) => `${JSON.stringify(line)}\n`).join('');

export function datasetJson10(table) {
  const items = columnsOf(table).map(({ dataType, ...item }) => ({ ...item, type: dataType }));
  const group = { name: 'DATA', records: head(table).records, items, itemData: table.rows };
  return JSON.stringify(
    { datasetJSONVersion: '1.0.0', clinicalData: { itemGroupData: { 'IG.DATA': group } } },
    null,
    1,
  );
}
