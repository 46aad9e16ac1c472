-- No step reads or rewrites an item. The service hashes and moves the old values in the background.

-- What stays of this format when a dump of the first is restored over it.
DROP TABLE IF EXISTS section_head, value_blob, value_chunk, journal;

-- Every request of the first release begins at this table. Without it, a replica that still runs
-- refuses them all, where it would take a large value for an empty one.
ALTER TABLE section RENAME TO section_head;
ALTER INDEX section_pkey RENAME TO section_head_pkey;

ALTER TABLE section_head
  ADD COLUMN changed_at     bigint NOT NULL DEFAULT 0, -- epoch milliseconds
  ADD COLUMN hashed_through bigint NOT NULL DEFAULT 0,
  ADD COLUMN packed_from    bigint NOT NULL DEFAULT 1,
  ADD COLUMN journal_state  bytea,
  ADD COLUMN due_at         bigint NOT NULL DEFAULT 9223372036854775807; -- epoch milliseconds
ALTER TABLE section_head ALTER COLUMN hashed_through SET DEFAULT 9223372036854775807;

-- A row of item_tag now stands for up to 64 items, one bit each. The old items keep a row each.
UPDATE section_head SET packed_from = last_id + 1;
ALTER TABLE item_tag RENAME COLUMN item_id TO first_id;
ALTER TABLE item_tag DROP COLUMN position, ADD COLUMN bits bigint NOT NULL DEFAULT 1;

-- With a blob, size is 0 and value is empty. Widening size would rewrite the table.
ALTER TABLE item
  ADD COLUMN blob_id          bigint,
  ADD COLUMN blob_size        bigint,
  ADD COLUMN sha256           bytea,
  ADD COLUMN content_encoding text,
  ADD COLUMN expires_at       timestamptz;

CREATE TABLE value_blob (
  section_id bigint   NOT NULL,
  id         bigint   NOT NULL,
  holders    bigint   NOT NULL,
  kept_until bigint   NOT NULL, -- epoch milliseconds
  state      smallint NOT NULL,
  PRIMARY KEY (section_id, id)
) WITH (fillfactor = 70);

CREATE INDEX value_blob_unheld ON value_blob (section_id) WHERE holders = 0;

CREATE TABLE value_chunk (
  section_id bigint NOT NULL,
  blob_id    bigint NOT NULL,
  first_byte bigint NOT NULL,
  end_byte   bigint NOT NULL,
  bytes      bytea  NOT NULL,
  PRIMARY KEY (section_id, blob_id, first_byte)
);
-- Most large values are compressed already, and trying costs more time than storing them.
ALTER TABLE value_chunk ALTER COLUMN bytes SET STORAGE EXTERNAL;
ALTER TABLE value_chunk ALTER COLUMN section_id SET STATISTICS 0;

-- Earlier states, snapshots and times of expiry.
CREATE TABLE journal (
  section_id bigint NOT NULL,
  place      bigint NOT NULL,
  subject    bigint NOT NULL,
  born       bigint NOT NULL,
  record     bytea  NOT NULL,
  bytes      bytea  NOT NULL,
  PRIMARY KEY (section_id, place)
);
-- The condition always holds. It keeps a query by place from reading the section through this index.
CREATE INDEX journal_by_subject ON journal (section_id, subject, place) WHERE subject IS NOT NULL;
ALTER TABLE journal ALTER COLUMN bytes SET STORAGE EXTERNAL;
ALTER TABLE journal ALTER COLUMN section_id SET STATISTICS 0;
