// A meeting from the example to a signed report, as a program of its own, so that its system calls can be traced.
import { launch } from './fixtures.js';
import { click, EXAMPLE_PASSPHRASE, lookAtExample, openExample, PAST_THE_BANDS, recommend, sign } from './steps.js';

const { page, close } = await launch();
await openExample(page, /Open example: Interferon/);
await lookAtExample(page);
await recommend(page, 'Continue as planned', PAST_THE_BANDS, EXAMPLE_PASSPHRASE);
await click(page, 'Export report');
await sign(page, 'Sign and export', EXAMPLE_PASSPHRASE);
await close();
