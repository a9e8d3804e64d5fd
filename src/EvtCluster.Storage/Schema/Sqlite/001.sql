CREATE TABLE documents (
  kind     TEXT    NOT NULL,
  name     TEXT    NOT NULL,
  owner    TEXT    NOT NULL,
  tag      TEXT    NOT NULL,
  position TEXT    NOT NULL,
  revision INTEGER NOT NULL,
  format   INTEGER NOT NULL,
  body     BLOB    NOT NULL,
  PRIMARY KEY (kind, name)
);
CREATE INDEX documents_in_order ON documents (kind, position);
CREATE INDEX documents_by_owner ON documents (kind, owner, position);
CREATE INDEX documents_by_tag ON documents (kind, tag, position);

CREATE TABLE reminders (
  service    TEXT    NOT NULL,
  grain      TEXT    NOT NULL,
  name       TEXT    NOT NULL,
  grain_hash INTEGER NOT NULL,
  starts     TEXT    NOT NULL,
  period_ms  INTEGER NOT NULL,
  revision   INTEGER NOT NULL,
  PRIMARY KEY (service, grain, name)
);

-- Orleans' providers look their SQL up in a table of this name.
CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL);
