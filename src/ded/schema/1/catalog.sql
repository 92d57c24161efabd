-- The types of entry and of relationship, as JSON.
CREATE TABLE catalog_type (
    name TEXT PRIMARY KEY,
    json TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE catalog_relationship (
    name TEXT PRIMARY KEY,
    json TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- What people said. An entry is TYPE:NAME, which ties it to what was found under that name in
-- whichever file, so that it outlasts a change or a move of the file.
CREATE TABLE catalog_entry (
    entry       TEXT PRIMARY KEY COLLATE NOCASE,
    description TEXT NOT NULL,
    attributes  TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- An end that is an entry is spelled as in catalog_entry. `ifd` is empty unless an end is a path.
CREATE TABLE catalog_link (
    subject      TEXT NOT NULL,
    relationship TEXT NOT NULL REFERENCES catalog_relationship,
    object       TEXT NOT NULL,
    ifd          TEXT NOT NULL,
    PRIMARY KEY (subject, relationship, object, ifd)
) STRICT, WITHOUT ROWID;
CREATE INDEX catalog_link_subject ON catalog_link (subject COLLATE NOCASE);
CREATE INDEX catalog_link_object ON catalog_link (object COLLATE NOCASE);

-- What ndd read, file by file. With `ifd` first in the key, SQLite would look for an entry by
-- reading all of its IFD.
CREATE TABLE catalog_found (
    ifd         TEXT NOT NULL,
    path        TEXT NOT NULL,
    entry       TEXT NOT NULL COLLATE NOCASE,
    description TEXT NOT NULL,
    attributes  TEXT NOT NULL,
    PRIMARY KEY (path, ifd, entry)
) STRICT, WITHOUT ROWID;
CREATE INDEX catalog_found_entry ON catalog_found (entry, ifd);

CREATE TABLE catalog_found_link (
    ifd          TEXT NOT NULL,
    path         TEXT NOT NULL,
    subject      TEXT NOT NULL,
    relationship TEXT NOT NULL,
    object       TEXT NOT NULL,
    PRIMARY KEY (ifd, path, subject, relationship, object)
) STRICT, WITHOUT ROWID;
CREATE INDEX catalog_found_subject ON catalog_found_link (subject COLLATE NOCASE, ifd);
CREATE INDEX catalog_found_object ON catalog_found_link (object COLLATE NOCASE, ifd);
