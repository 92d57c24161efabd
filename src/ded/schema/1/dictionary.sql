-- One counter for all that an audit depends on, and its value when each part last changed, so
-- that a client fetches only what is new to it.
CREATE TABLE revision (
    latest   INTEGER NOT NULL,
    glossary INTEGER NOT NULL,
    waivers  INTEGER NOT NULL
) STRICT;
INSERT INTO revision VALUES (1, 1, 1);

CREATE TABLE rule (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The key and the unique column give a word one standard abbreviation, and that one word.
CREATE TABLE word (
    word              TEXT PRIMARY KEY,
    abbreviation      TEXT UNIQUE,
    prime_group       TEXT,
    prime_description TEXT NOT NULL DEFAULT ''
) STRICT, WITHOUT ROWID;

CREATE TABLE other_abbreviation (
    word         TEXT NOT NULL REFERENCES word ON DELETE CASCADE,
    abbreviation TEXT NOT NULL,
    PRIMARY KEY (word, abbreviation)
) STRICT, WITHOUT ROWID;

-- Each distinct set of attributes once, as JSON: many elements share few.
CREATE TABLE attributes (
    id   INTEGER PRIMARY KEY,
    json TEXT NOT NULL UNIQUE
) STRICT;

CREATE TABLE class (
    word        TEXT PRIMARY KEY REFERENCES word,
    code        TEXT NOT NULL,
    description TEXT NOT NULL,
    attributes  INTEGER NOT NULL REFERENCES attributes
) STRICT, WITHOUT ROWID;

-- The version in force, repeated from element_version so that an audit reads one narrow table.
CREATE TABLE element (
    id         INTEGER PRIMARY KEY,
    name       TEXT NOT NULL UNIQUE,
    mnemonic   TEXT NOT NULL,
    other_keys TEXT NOT NULL,
    version    INTEGER NOT NULL,
    status     TEXT NOT NULL,
    attributes INTEGER NOT NULL REFERENCES attributes,
    successor  TEXT,
    revision   INTEGER NOT NULL
) STRICT;
CREATE INDEX element_revision ON element (revision);

-- Every standard name and alias leads to one element.
CREATE TABLE element_key (
    key     TEXT PRIMARY KEY,
    element INTEGER NOT NULL REFERENCES element
) STRICT, WITHOUT ROWID;
CREATE INDEX element_key_element ON element_key (element);

CREATE TABLE element_version (
    element     INTEGER NOT NULL REFERENCES element,
    version     INTEGER NOT NULL,
    status      TEXT NOT NULL,
    attributes  INTEGER NOT NULL REFERENCES attributes,
    meaning     TEXT NOT NULL,
    proposed_by TEXT NOT NULL,
    proposed_at TEXT NOT NULL,
    PRIMARY KEY (element, version)
) STRICT, WITHOUT ROWID;
CREATE INDEX element_version_proposed ON element_version (element) WHERE status = 'proposed';

-- The words of each 1024 element ids, indexed, so that a search reads a few dozen rows. They are
-- made from the versions in force, and encoded with postcard.
CREATE TABLE search_page (
    page     INTEGER PRIMARY KEY,
    revision INTEGER NOT NULL,
    names    BLOB NOT NULL,
    prose    BLOB NOT NULL
) STRICT;
CREATE INDEX search_page_revision ON search_page (page, revision);

-- An empty item stands for the whole file or directory.
CREATE TABLE waiver (
    ifd         TEXT NOT NULL,
    path        TEXT NOT NULL,
    item        TEXT NOT NULL COLLATE NOCASE,
    conformance TEXT NOT NULL,
    reason      TEXT NOT NULL,
    user        TEXT NOT NULL,
    at          TEXT NOT NULL,
    PRIMARY KEY (ifd, path, item)
) STRICT, WITHOUT ROWID;

-- What was said of a logical data group, as JSON. A prime word alone is enough to make a group.
CREATE TABLE data_group (
    name TEXT PRIMARY KEY,
    json TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE message (
    id      INTEGER PRIMARY KEY,
    at      TEXT NOT NULL,
    sender  TEXT NOT NULL,
    subject TEXT NOT NULL,
    body    TEXT NOT NULL
) STRICT;

-- A user, or @group.
CREATE TABLE recipient (
    principal TEXT NOT NULL,
    message   INTEGER NOT NULL REFERENCES message,
    PRIMARY KEY (principal, message)
) STRICT, WITHOUT ROWID;

CREATE TABLE message_read (
    user    TEXT NOT NULL,
    message INTEGER NOT NULL REFERENCES message,
    PRIMARY KEY (user, message)
) STRICT, WITHOUT ROWID;

-- Mail that has not been delivered yet. `due` is in seconds since 1970.
CREATE TABLE outbox (
    message   INTEGER NOT NULL REFERENCES message,
    principal TEXT NOT NULL,
    attempts  INTEGER NOT NULL DEFAULT 0,
    due       INTEGER NOT NULL DEFAULT 0,
    failure   TEXT,
    PRIMARY KEY (message, principal)
) STRICT, WITHOUT ROWID;
