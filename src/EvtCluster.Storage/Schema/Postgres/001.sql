CREATE TABLE documents (
  kind     text COLLATE "C" NOT NULL,
  name     text COLLATE "C" NOT NULL,
  owner    text COLLATE "C" NOT NULL,
  tag      text COLLATE "C" NOT NULL,
  position text COLLATE "C" NOT NULL,
  revision bigint  NOT NULL,
  format   integer NOT NULL,
  body     bytea   NOT NULL,
  PRIMARY KEY (kind, name)
);
CREATE INDEX documents_in_order ON documents (kind, position);
CREATE INDEX documents_by_owner ON documents (kind, owner, position);
CREATE INDEX documents_by_tag ON documents (kind, tag, position);

CREATE TABLE reminders (
  service    text        NOT NULL,
  grain      text        NOT NULL,
  name       text        NOT NULL,
  grain_hash integer     NOT NULL,
  starts     timestamptz NOT NULL,
  period_ms  bigint      NOT NULL,
  revision   integer     NOT NULL,
  PRIMARY KEY (service, grain, name)
);

-- Every change of membership raises its cluster's revision, which puts the changes in one order.
CREATE TABLE clusters (cluster text PRIMARY KEY, revision integer NOT NULL);

CREATE TABLE silos (
  cluster      text        NOT NULL REFERENCES clusters ON DELETE CASCADE,
  address      text        NOT NULL,
  port         integer     NOT NULL,
  generation   integer     NOT NULL,
  name         text        NOT NULL,
  host         text        NOT NULL,
  status       integer     NOT NULL,
  gateway_port integer,
  suspicions   text,
  started      timestamptz NOT NULL,
  last_seen    timestamptz NOT NULL,
  PRIMARY KEY (cluster, address, port, generation)
);

-- Orleans' providers look their SQL up in a table of this name.
CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);
