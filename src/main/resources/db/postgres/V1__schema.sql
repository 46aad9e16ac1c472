-- Every key starts with the section's id, so the tables can be sharded by section.
-- Text that is compared or sorted is COLLATE "C": bytewise order agrees with the bitmap index.
-- There are no foreign keys. One writer at a time holds a section's row and keeps its tables in
-- step, and a key check for each tag would double the cost of a write.

CREATE TABLE section (
  id                 bigint  PRIMARY KEY, -- the first 64 bits of the SHA-256 of the name
  name               text    COLLATE "C" NOT NULL,
  revision           bigint  NOT NULL DEFAULT 0,
  stamp              bigint  NOT NULL DEFAULT 0,
  present            boolean NOT NULL DEFAULT false,
  declarations_stamp bigint  NOT NULL DEFAULT 0,
  last_id            bigint  NOT NULL DEFAULT 0,
  items              bigint  NOT NULL DEFAULT 0,
  bytes              bigint  NOT NULL DEFAULT 0,
  tags               bigint  NOT NULL DEFAULT 0
) WITH (fillfactor = 50);

CREATE TABLE item (
  section_id      bigint      NOT NULL,
  id              bigint      NOT NULL,
  revision        bigint      NOT NULL,
  stamp           bigint      NOT NULL,
  created_at      timestamptz NOT NULL,
  updated_at      timestamptz NOT NULL,
  key_hash        uuid        NOT NULL, -- a key can be longer than a B-tree entry
  size            integer     NOT NULL,
  key             text        COLLATE "C" NOT NULL,
  tags            text[]      COLLATE "C" NOT NULL,
  last_tag        text        COLLATE "C" NOT NULL, -- '' without tags
  content_type    text        COLLATE "C" NOT NULL,
  content_essence text        COLLATE "C" NOT NULL,
  type            text        COLLATE "C",
  name            text,
  search_name     text        COLLATE "C", -- lowered by the service, whatever the server's locale
  description     text,
  value           bytea       NOT NULL,
  PRIMARY KEY (section_id, id)
);

-- Both conditions always hold. They stop the planner from reading a whole section through one of
-- these indexes when stale statistics say that the section is empty.
CREATE UNIQUE INDEX item_by_key ON item (section_id, key_hash) WHERE key_hash IS NOT NULL;
-- An item that lies within a set of tags has its last tag, often its rarest, in that set.
CREATE INDEX item_by_last_tag ON item (section_id, last_tag) WHERE last_tag IS NOT NULL;

CREATE TABLE item_tag (
  section_id bigint   NOT NULL,
  item_id    bigint   NOT NULL,
  position   smallint NOT NULL,
  tag        text     COLLATE "C" NOT NULL,
  PRIMARY KEY (section_id, tag, item_id)
);

-- How many items carry each tag in use. A lookup starts from the rarest.
CREATE TABLE tag (
  section_id bigint NOT NULL,
  items      bigint NOT NULL,
  name       text   COLLATE "C" NOT NULL,
  PRIMARY KEY (section_id, name)
) WITH (fillfactor = 70);

-- Settings, pins and links.
CREATE TABLE declaration (
  section_id bigint NOT NULL,
  id         bigint NOT NULL,
  record     bytea  NOT NULL,
  PRIMARY KEY (section_id, id)
);

CREATE TABLE change_log (
  section_id    bigint  NOT NULL,
  revision      bigint  NOT NULL,
  written_at    bigint  NOT NULL, -- epoch milliseconds
  last_position integer NOT NULL,
  record        bytea   NOT NULL,
  PRIMARY KEY (section_id, revision, last_position)
);
-- Compressing a record costs more time than its few days on disk are worth.
ALTER TABLE change_log ALTER COLUMN record SET STORAGE EXTERNAL;

-- Statistics taken before a section was filled would say that it is empty, and the planner would
-- then gladly read all of it for each probe. Without any, it assumes a share of the table.
ALTER TABLE item ALTER COLUMN section_id SET STATISTICS 0;
ALTER TABLE item_tag ALTER COLUMN section_id SET STATISTICS 0;
ALTER TABLE tag ALTER COLUMN section_id SET STATISTICS 0;
