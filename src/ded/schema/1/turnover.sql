-- Each content that a production file has had, once.
CREATE TABLE file_content (
    digest TEXT PRIMARY KEY,
    bytes  BLOB NOT NULL
) STRICT;

-- Rows are only ever added. `support` is the text of the support file.
CREATE TABLE file_version (
    path          TEXT NOT NULL,
    number        INTEGER NOT NULL,
    at            TEXT NOT NULL,
    user          TEXT NOT NULL,
    kind          TEXT NOT NULL,
    reason        TEXT,
    change_id     TEXT,
    compatibility TEXT,
    digest        TEXT NOT NULL REFERENCES file_content,
    length        INTEGER NOT NULL,
    support       TEXT NOT NULL,
    PRIMARY KEY (path, number)
) STRICT;

-- The key is what makes one holder. `base` is the version that was handed out.
CREATE TABLE checkout (
    path      TEXT PRIMARY KEY,
    user      TEXT NOT NULL,
    at        TEXT NOT NULL,
    change_id TEXT,
    copy      TEXT NOT NULL,
    base      INTEGER NOT NULL,
    FOREIGN KEY (path, base) REFERENCES file_version
) STRICT;
