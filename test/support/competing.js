import { ENDPOINTS } from './plans.js';

/** `death`, with code 2 for a competing event. */
export const withCompeting = (keys) => ({
  death: { ...ENDPOINTS.death, event: { column: 'event', values: [1], competing: [2] }, ...keys },
});

/**
 * Rows for `subjectsTable`, in which events, competing events and censorings tie, from time 0 on. In R:
 * i <- 0:39; time <- (i * 7) %% 11; cause <- c(1, 0, 2, 1, 1, 2, 0)[i %% 7 + 1]; arm <- i %% 2; age <- (i * 5) %% 9
 */
export const TIED_ROWS = Array.from({ length: 40 }, (_, i) => [
  'CT'[i % 2],
  (i * 7) % 11,
  [1, 0, 2, 1, 1, 2, 0][i % 7],
  { age: (i * 5) % 9 },
]);
