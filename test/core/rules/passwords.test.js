import { expect, test } from 'vitest';
import { passwordWeakness } from '../../../src/core/rules/passwords.ts';

test.each(['a', 'open sesame', 'x7#Qp!2m'])('"%s" is too short', (password) =>
  expect(passwordWeakness(password)).toMatch(/fewer than 12/),
);

test.each(['aaaaaaaaaaaaaaaa', 'trialtrialtrial', 'abcdefghijklmnop', 'qwerty123456', 'Password2026!', '202612211430'])(
  '"%s" is long but easy to guess',
  (password) => expect(passwordWeakness(password)).toMatch(/easy to guess/),
);

test.each(['four quite unrelated words', 'k9$Tz!w2Lq#7', 'журавль чайник облако', '73920581640297315846082'])(
  '"%s" is not called weak',
  (password) => expect(passwordWeakness(password)).toBeUndefined(),
);
