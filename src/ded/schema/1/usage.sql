-- The where-used index. All but usage_program and usage_built can be made again from the files.

-- `digest` combines the stamps of its files; `glossary` is the oldest revision that one was read
-- under. Both are worked out here, never taken from a client.
CREATE TABLE usage_ifd (
    id       INTEGER PRIMARY KEY,
    ifd      TEXT NOT NULL UNIQUE,
    label    TEXT NOT NULL,
    digest   INTEGER NOT NULL DEFAULT 0,
    glossary INTEGER NOT NULL DEFAULT 0
) STRICT;

-- Every file of an IFD. `profile` and `outline` are JSON, and null for one that is not source.
-- `content` is a SHA-256 of all that is stored of it.
CREATE TABLE usage_file (
    id       INTEGER PRIMARY KEY,
    ifd      INTEGER NOT NULL REFERENCES usage_ifd,
    path     TEXT NOT NULL,
    stamp    INTEGER NOT NULL,
    glossary INTEGER NOT NULL,
    content  TEXT NOT NULL,
    profile  TEXT,
    outline  TEXT,
    UNIQUE (ifd, path)
) STRICT;

CREATE TABLE usage_include (
    file      INTEGER NOT NULL,
    position  INTEGER NOT NULL,
    line      INTEGER NOT NULL,
    member    TEXT NOT NULL,
    target    TEXT,
    is_system INTEGER NOT NULL,
    PRIMARY KEY (file, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX usage_include_target ON usage_include (target);

-- Each distinct way of finding an element once: many items share few. No element is stored, so
-- that a change to one leaves nothing stale.
CREATE TABLE usage_lookup (
    id        INTEGER PRIMARY KEY,
    keys      TEXT NOT NULL,
    reference TEXT NOT NULL,
    UNIQUE (keys, reference)
) STRICT;

-- The keys and element names that could answer a lookup, under the glossary of usage_revision.
CREATE TABLE usage_clue (
    clue   TEXT NOT NULL,
    lookup INTEGER NOT NULL,
    PRIMARY KEY (clue, lookup)
) STRICT, WITHOUT ROWID;

CREATE TABLE usage_revision (glossary INTEGER NOT NULL) STRICT;
INSERT INTO usage_revision VALUES (0);

CREATE TABLE usage_item (
    file           INTEGER NOT NULL,
    position       INTEGER NOT NULL,
    lookup         INTEGER NOT NULL,
    name           TEXT NOT NULL,
    line           INTEGER NOT NULL,
    record         TEXT,
    representation TEXT NOT NULL,
    PRIMARY KEY (file, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX usage_item_lookup ON usage_item (lookup);

-- What `compile` and `record` saw. A program outside the IFD has an absolute path.
CREATE TABLE usage_program (
    id       INTEGER PRIMARY KEY,
    ifd      INTEGER NOT NULL REFERENCES usage_ifd,
    path     TEXT NOT NULL,
    user     TEXT NOT NULL,
    compiled TEXT,
    UNIQUE (ifd, path)
) STRICT;

-- `member` is null where the program itself includes the file.
CREATE TABLE usage_built (
    program  INTEGER NOT NULL REFERENCES usage_program ON DELETE CASCADE,
    file     TEXT NOT NULL,
    entry    TEXT NOT NULL,
    includer TEXT,
    member   TEXT,
    PRIMARY KEY (program, file)
) STRICT, WITHOUT ROWID;
CREATE INDEX usage_built_file ON usage_built (file);
