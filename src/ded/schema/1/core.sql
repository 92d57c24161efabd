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
