import { parse } from 'node:path';
import type { Upload } from '../../core/service/api.ts';

export const tableNameOf = ({ file, table }: Upload) => table ?? parse(file).name;
