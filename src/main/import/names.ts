import { parse } from 'node:path';
import type { Upload } from '../../core/api.ts';

export const tableNameOf = ({ file, table }: Upload) => table ?? parse(file).name;
