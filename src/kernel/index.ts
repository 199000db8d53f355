// The entry of the WebAssembly kernel. Its two parts take turns with one memory.
export { drawBits, drawNormals, firstFreeByte, moveAlong, run, startStream } from './multipliers';
export { layOutTrial } from './trial/columns';
export { startDraws } from './trial/draws';
export { setPiece } from './trial/rates';
export { drawSubjects } from './trial/subjects';
export { eventDate, gatherEvents, orderExitsUpTo } from './trial/calendar';
export { enteredBy, lastEntry } from './trial/entries';
export { rankEvents, rankInformation, rankScore } from './trial/rank';
