-- A user, or @group, and what they are.
CREATE TABLE role (
    principal TEXT NOT NULL,
    role      TEXT NOT NULL,
    PRIMARY KEY (principal, role)
) STRICT, WITHOUT ROWID;

CREATE TABLE history (
    id      INTEGER PRIMARY KEY,
    at      TEXT NOT NULL,
    user    TEXT NOT NULL,
    topic   TEXT NOT NULL,
    subject TEXT NOT NULL,
    action  TEXT NOT NULL,
    reason  TEXT
) STRICT;
CREATE INDEX history_subject ON history (topic, subject);

-- One row. A journal of changes to files counts if its token is the one here. A client whose
-- revision is from before the last restore must forget what it knows.
CREATE TABLE housekeeping (
    committed_journal TEXT NOT NULL,
    restored_revision INTEGER NOT NULL
) STRICT;
INSERT INTO housekeeping VALUES ('', 0);
