import { expect, test } from 'vitest';
import { figure, text } from '../../src/core/present/document.ts';
import { slidesOf } from '../../src/core/present/slides.ts';

test("the latest look's sentence stands above every chart but an earlier look's panel", () => {
  const sentences = (...titles) =>
    slidesOf([
      {
        title: 'Results',
        blocks: [
          text('Now'),
          figure(
            '',
            titles.map((title) => ({ title })),
          ),
        ],
      },
    ]).map(({ sentence }) => sentence);
  expect(sentences('Look 1, 30 April 1989', 'Look 2, 15 July 1989')).toEqual([undefined, 'Now']);
  expect(sentences('On the z scale', 'On the scale of the nominal p-value')).toEqual(['Now', 'Now']);
});
