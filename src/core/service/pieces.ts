/** A large file is passed on and hashed in pieces of this size. A host's main thread takes some milliseconds over one. */
export const PIECE_BYTES = 1024 * 1024;
