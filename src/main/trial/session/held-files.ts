// The files that a window has sent ahead. They are in memory that worker threads share, and never on disk.
import { randomInt } from 'node:crypto';
import { totalmem } from 'node:os';
import { badInput } from '../../../core/base/errors.ts';
import { LIMITS, tooLarge } from '../../../core/data/table.ts';
import { requireTransferFits, sizeOf } from '../../../core/data/transfer-size.ts';
import type { Request, Upload } from '../../../core/service/api.ts';

interface Arriving {
  bytes: Uint8Array;
  filled: number;
}

const sharedBytes = (size: number) => new Uint8Array(new SharedArrayBuffer(size));

const isUpload = (value: unknown): value is Upload => typeof value === 'object' && value !== null && 'bytes' in value;

export class HeldFiles {
  private readonly files = new Map<number, Arriving>();
  /** A window can outlive its service, and still name or release that one's files. */
  private count = randomInt(2 ** 47);

  readonly handlers = {
    holdFile: ({ file, size }: Request<'holdFile'>) => {
      if (size > LIMITS.fileBytes) throw badInput(tooLarge(file, size));
      requireTransferFits(size + sizeOf([...this.files.values()]), totalmem());
      this.files.set(++this.count, { bytes: sharedBytes(size), filled: 0 });
      return { id: this.count, size };
    },
    addPiece: ({ id, bytes }: Request<'addPiece'>) => {
      const own = this.files.get(id);
      if (!own) throw badInput('The file is no longer being loaded. Choose it again.');
      if (own.filled + bytes.length > own.bytes.length) throw badInput('The file is longer than was said.');
      own.bytes.set(bytes, own.filled);
      own.filled += bytes.length;
      return null;
    },
    releaseFile: ({ id }: Request<'releaseFile'>) => {
      this.files.delete(id);
      return null;
    },
  };

  private whole({ held, ...upload }: Upload): Upload {
    if (!held) return upload;
    const own = this.files.get(held.id);
    if (own?.filled !== held.size || own.bytes.length !== held.size)
      throw badInput(`${upload.file} is not wholly loaded. Choose it again.`);
    return { ...upload, bytes: own.bytes };
  }

  /** A valid request, with the bytes of each file that it names. */
  filledIn<Own extends object>(request: Own): Own {
    const entries = Object.entries(request).map(([key, value]: [string, unknown]) => {
      if (key === 'files') {
        const files = (value as Upload[]).map((upload) => this.whole(upload));
        requireTransferFits(sizeOf(files), totalmem());
        return [key, files];
      }
      if (!isUpload(value) || !value.held) return [key, value];
      // Web Crypto, which signs and checks PDFs, takes no shared memory.
      const upload = this.whole(value);
      return [key, { ...upload, bytes: upload.bytes.slice() }];
    });
    return Object.fromEntries(entries) as Own;
  }

  forget(): void {
    this.files.clear();
  }
}
