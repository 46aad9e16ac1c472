-- For SQLite and MariaDB. Each Dialect fills in the type for bytes and the tables' options.

CREATE TABLE IF NOT EXISTS section (
  id                 BIGINT       NOT NULL PRIMARY KEY,
  name               VARCHAR(256) NOT NULL,
  revision           BIGINT       NOT NULL,
  stamp              BIGINT       NOT NULL,
  present            SMALLINT     NOT NULL,
  declarations_stamp BIGINT       NOT NULL,
  last_id            BIGINT       NOT NULL,
  items              BIGINT       NOT NULL,
  bytes              BIGINT       NOT NULL,
  tags               BIGINT       NOT NULL
) ${smallRows};

CREATE TABLE IF NOT EXISTS item (
  section_id BIGINT   NOT NULL,
  id         BIGINT   NOT NULL,
  record     ${bytes} NOT NULL,
  PRIMARY KEY (section_id, id)
) ${smallRows};

-- Apart from the items, so that loading an index or retagging touches no value.
CREATE TABLE IF NOT EXISTS item_value (
  section_id BIGINT   NOT NULL,
  id         BIGINT   NOT NULL,
  first_byte INTEGER  NOT NULL,
  bytes      ${bytes} NOT NULL,
  PRIMARY KEY (section_id, id, first_byte)
) ${largeRows};

CREATE TABLE IF NOT EXISTS declaration (
  section_id BIGINT   NOT NULL,
  id         BIGINT   NOT NULL,
  record     ${bytes} NOT NULL,
  PRIMARY KEY (section_id, id)
) ${smallRows};

CREATE TABLE IF NOT EXISTS change_log (
  section_id    BIGINT   NOT NULL,
  revision      BIGINT   NOT NULL,
  last_position INTEGER  NOT NULL,
  written_at    BIGINT   NOT NULL,
  record        ${bytes} NOT NULL,
  PRIMARY KEY (section_id, revision, last_position)
) ${largeRows};

REPLACE INTO multikey_format (version) VALUES (1);
