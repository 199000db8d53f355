import type { InjectionKey } from 'vue';
import type { TableBlock } from '../core/present/common/document.ts';

/** Given by a screen whose tables and charts may be saved. */
export interface Exporter {
  table(table: TableBlock): Promise<void>;
  chart(png: Uint8Array): Promise<void>;
}

export const EXPORTER: InjectionKey<Exporter | undefined> = Symbol('exporter');
