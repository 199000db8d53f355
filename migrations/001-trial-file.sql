-- One row. `uid` ties every hash and ciphertext to this trial; the head shows a trail cut short.
CREATE TABLE trial (
  uid          TEXT    NOT NULL,
  head_entry   INTEGER NOT NULL,
  head_hash    TEXT    NOT NULL
) STRICT;

-- Append-only. `writes` holds the hash of every row that the action wrote, so the chain covers the whole file.
CREATE TABLE trail (
  entry        INTEGER PRIMARY KEY,
  time         TEXT    NOT NULL,
  user         TEXT,
  role         TEXT,
  action       TEXT    NOT NULL,
  meeting      TEXT,
  detail       TEXT    NOT NULL,
  writes       TEXT    NOT NULL,
  software     TEXT    NOT NULL,
  previous     TEXT    NOT NULL,
  hash         TEXT    NOT NULL,
  signature    TEXT
) STRICT;

-- Append-only. `clear` is JSON that an auditor may read; `sealed` is encrypted under the data key.
-- `slot` names what there can be only one of, such as the first result of look 2.
CREATE TABLE records (
  id           INTEGER PRIMARY KEY,
  entry        INTEGER NOT NULL,
  kind         TEXT    NOT NULL,
  slot         TEXT    NOT NULL,
  clear        TEXT    NOT NULL,
  sealed       BLOB,
  UNIQUE (kind, slot)
) STRICT;

-- A holder's secrets under their passphrase. Replaced or erased, so that an old passphrase opens nothing.
CREATE TABLE keyrings (
  holder       TEXT    PRIMARY KEY,
  derivation   TEXT    NOT NULL,
  sealed       BLOB    NOT NULL
) STRICT;
