-- How each directory complied on each day, in UTC. The path '' is the whole IFD.
CREATE TABLE trend (
    ifd              TEXT NOT NULL,
    path             TEXT NOT NULL,
    day              TEXT NOT NULL,
    items            INTEGER NOT NULL,
    validated        INTEGER NOT NULL,
    compliant        INTEGER NOT NULL,
    errors           INTEGER NOT NULL,
    warnings         INTEGER NOT NULL,
    infos            INTEGER NOT NULL,
    user             TEXT NOT NULL,
    -- Whether a manager or an administrator stored it.
    is_authoritative INTEGER NOT NULL,
    PRIMARY KEY (ifd, path, day)
) STRICT, WITHOUT ROWID;
CREATE INDEX trend_day ON trend (ifd, day);
