ALTER TABLE collections ADD COLUMN display_name TEXT NOT NULL DEFAULT '';
ALTER TABLE collections ADD COLUMN collects_feedback BOOLEAN NOT NULL DEFAULT FALSE;

ALTER TABLE jobs ADD COLUMN dismissed BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX jobs_skipped ON jobs (collection_name, document_name, sequence) WHERE state = 6;

-- What listings filter, sort and count by. It follows from a document's name and versions, and CatalogSchema fills it in.
ALTER TABLE documents ADD COLUMN created_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN updated_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN size BIGINT NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN searchable BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE documents ADD COLUMN chunks INTEGER NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN folded_name TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN folder TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN kind TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN tags TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN metadata_keys TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN audience TEXT NOT NULL DEFAULT '';
CREATE INDEX documents_restricted ON documents (collection_name) WHERE audience <> '';

CREATE TABLE conversations (
  id TEXT PRIMARY KEY,
  owner TEXT NOT NULL,
  title TEXT NOT NULL,
  collections TEXT NOT NULL,
  turn_count INTEGER NOT NULL,
  created_at BIGINT NOT NULL,
  updated_at BIGINT NOT NULL
);
CREATE INDEX conversations_by_owner ON conversations (owner, updated_at);
CREATE INDEX conversations_by_age ON conversations (updated_at);

CREATE TABLE turns (
  id TEXT PRIMARY KEY,
  conversation_id TEXT NOT NULL REFERENCES conversations ON DELETE CASCADE,
  position INTEGER NOT NULL,
  ask BYTEA NOT NULL,
  chosen_documents INTEGER NOT NULL,
  answer BYTEA,
  rating INTEGER NOT NULL,
  comment TEXT NOT NULL,
  created_at BIGINT NOT NULL,
  UNIQUE (conversation_id, position)
);

-- No key refers to documents: a link whose document is gone must go on hiding its answer. LinkRole has the roles.
CREATE TABLE turn_links (
  turn_id TEXT NOT NULL REFERENCES turns ON DELETE CASCADE,
  role INTEGER NOT NULL,
  position INTEGER NOT NULL,
  document_id TEXT NOT NULL,
  document_created_at BIGINT NOT NULL,
  sha256 TEXT NOT NULL,
  audience TEXT NOT NULL,
  data BYTEA,
  PRIMARY KEY (turn_id, role, position)
);
CREATE INDEX turn_links_by_document ON turn_links (document_id);

CREATE TABLE feedback (
  id TEXT PRIMARY KEY,
  collection_name TEXT NOT NULL REFERENCES collections ON DELETE CASCADE,
  fingerprint TEXT NOT NULL,
  question TEXT NOT NULL,
  follow_up BOOLEAN NOT NULL,
  refused BOOLEAN NOT NULL,
  unhelpful BOOLEAN NOT NULL,
  answer TEXT NOT NULL,
  comment TEXT NOT NULL,
  passage BYTEA,
  passage_document_id TEXT,
  updated_at BIGINT NOT NULL,
  UNIQUE (fingerprint, collection_name)
);
CREATE INDEX feedback_by_collection ON feedback (collection_name, updated_at);
CREATE INDEX feedback_by_age ON feedback (updated_at);

CREATE TABLE feedback_links (
  feedback_id TEXT NOT NULL REFERENCES feedback ON DELETE CASCADE,
  document_id TEXT NOT NULL,
  document_created_at BIGINT NOT NULL,
  audience TEXT NOT NULL,
  PRIMARY KEY (feedback_id, document_id)
);
CREATE INDEX feedback_links_by_document ON feedback_links (document_id);

-- It has a collection's rows in the order of the table. Going through them by name, SQLite reads a page for each row.
CREATE INDEX documents_by_collection ON documents (collection_name);
