CREATE TABLE users (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

CREATE TABLE tokens (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

CREATE TABLE sessions (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

-- Who changed what. A row is written in the same transaction as its change.
CREATE TABLE changes (
	id INTEGER PRIMARY KEY,
	at_ms INTEGER NOT NULL, -- since 1970 UTC
	author TEXT NOT NULL,
	action TEXT NOT NULL,
	kind TEXT NOT NULL,
	name TEXT NOT NULL
) STRICT;
