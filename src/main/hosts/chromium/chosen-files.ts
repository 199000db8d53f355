// Reading a large file straight from disk, since the browser's pipe carries only a few megabytes a second.
// The page names no path. The browser tells that of a `File`, and has one only for what the user chose or dropped.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Page } from 'playwright-core';
import type { WindowBridge } from '../../../core/service/api.ts';
import { PIECE_BYTES } from '../../../core/service/pieces.ts';

async function pathOf(page: Page, id: number): Promise<string> {
  const session = await page.context().newCDPSession(page);
  try {
    const { result } = await session.send('Runtime.evaluate', { expression: `dsmbChosen.get(${Number(id)})` });
    return (await session.send('DOM.getFileInfo', { objectId: result.objectId ?? '' })).path;
  } finally {
    await session.detach();
  }
}

/** Fills the held file, and gives the hashes of its pieces for the page to compare with its own. Null if it cannot. */
export async function readChosen(page: Page, bridge: WindowBridge, id: number): Promise<string[] | null> {
  try {
    const hashes = [];
    const pieces: AsyncIterable<Buffer> = createReadStream(await pathOf(page, id), { highWaterMark: PIECE_BYTES });
    for await (const bytes of pieces) {
      if (!(await bridge('addPiece', { id, bytes })).ok) return null;
      hashes.push(createHash('sha256').update(bytes).digest('base64'));
    }
    return hashes;
  } catch {
    // The page then sends the pieces itself.
    return null;
  }
}
