-- No step reads or rewrites an item. The service hashes and moves the old values in the background.

CREATE TABLE IF NOT EXISTS value_blob (
  section_id BIGINT   NOT NULL,
  id         BIGINT   NOT NULL,
  state      SMALLINT NOT NULL,
  holders    BIGINT   NOT NULL,
  kept_until BIGINT   NOT NULL,
  PRIMARY KEY (section_id, id)
) ${smallRows};

CREATE INDEX IF NOT EXISTS value_blob_by_holders ON value_blob (holders);

CREATE TABLE IF NOT EXISTS value_chunk (
  section_id BIGINT   NOT NULL,
  blob_id    BIGINT   NOT NULL,
  first_byte BIGINT   NOT NULL,
  end_byte   BIGINT   NOT NULL,
  bytes      ${bytes} NOT NULL,
  PRIMARY KEY (section_id, blob_id, first_byte)
) ${largeRows};

-- Earlier states, snapshots and times of expiry. The bytes come last, where a scan need not read them.
CREATE TABLE IF NOT EXISTS journal (
  section_id BIGINT   NOT NULL,
  place      BIGINT   NOT NULL,
  subject    BIGINT   NOT NULL,
  born       BIGINT   NOT NULL,
  record     ${bytes} NOT NULL,
  bytes      ${bytes} NOT NULL,
  PRIMARY KEY (section_id, place)
) ${largeRows};

CREATE INDEX IF NOT EXISTS journal_by_subject ON journal (section_id, subject, place);

ALTER TABLE section ADD COLUMN ${ifAbsent} changed_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE section ADD COLUMN ${ifAbsent} hashed_through BIGINT NOT NULL DEFAULT 0;
ALTER TABLE section ADD COLUMN ${ifAbsent} journal_state VARBINARY(255);
ALTER TABLE section ADD COLUMN ${ifAbsent} due_at BIGINT NOT NULL DEFAULT 9223372036854775807;

REPLACE INTO multikey_format (version) VALUES (2);
