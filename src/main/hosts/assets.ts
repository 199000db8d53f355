// The window's files, as both hosts serve them. Nothing listens on a port.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { resource } from '../resources.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.otf': 'font/otf',
  '.ttf': 'font/ttf',
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const WINDOW_SIZE = { width: 1280, height: 860 };

export function assetAt(pathname: string): {
  status: number;
  headers: Record<string, string>;
  body: Buffer<ArrayBuffer>;
} {
  const headers = {
    'content-security-policy': POLICY,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  const type = TYPES[extname(pathname)];
  try {
    // No segment may start with a dot, so no path leads out of the folder.
    if (type && /^(\/\w[\w.-]*)+$/.test(pathname)) {
      return {
        status: 200,
        headers: { ...headers, 'content-type': type },
        body: readFileSync(resource('dist', 'renderer', pathname)),
      };
    }
  } catch {
    // Answered as not found.
  }
  return { status: 404, headers, body: Buffer.alloc(0) };
}
