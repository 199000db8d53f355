// Poppler is the independent reader of every PDF.
import { spawnSync } from 'node:child_process';

const poppler = (program, ...args) => spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 26 }).stdout;

export const signatureVerdicts = (file, ...options) =>
  [...poppler('pdfsig', '-nocert', ...options, file).matchAll(/Signature Validation: (.*)/g)].map((match) => match[1]);

export const signatureDetails = (file) => poppler('pdfsig', '-nocert', file);

export const pdfText = (file, ...options) =>
  poppler('pdftotext', '-enc', 'UTF-8', ...options, file, '-').replace(/\s+/g, ' ');

export const pdfFonts = (file) => poppler('pdffonts', file).trim().split('\n').slice(2);

export const pdfImages = (file) => poppler('pdfimages', '-list', file).trim().split('\n').slice(2);

export const pdfInfo = (file, ...options) => poppler('pdfinfo', ...options, file);
