import { expect, test } from 'vitest';
import { figure, text } from '../../../src/core/present/common/document.ts';
import { slidesOf } from '../../../src/core/present/meeting/slides.ts';

test("the latest look's sentence stands above every chart but an earlier look's panel", () => {
  const sentences = (...charts) =>
    slidesOf([
      {
        title: 'Results',
        blocks: [text('Now'), figure('', charts)],
      },
    ]).map(({ sentence }) => sentence);
  expect(sentences({ earlier: true }, { earlier: false })).toEqual([undefined, 'Now']);
  expect(sentences({ title: 'On the z scale' }, { title: 'On the scale of the nominal p-value' })).toEqual([
    'Now',
    'Now',
  ]);
});
