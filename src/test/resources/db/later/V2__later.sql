CREATE TABLE IF NOT EXISTS later (id BIGINT NOT NULL PRIMARY KEY) ${smallRows};
-- Fails until the test has made this table.
INSERT INTO later SELECT id FROM ready;
REPLACE INTO multikey_format (version) VALUES (2);
