-- One table for each kind of resource. A document is the JSON that the API serves.

CREATE TABLE nodes (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

-- The bytes of a picture or clip are in files/, under the document's sha256.
CREATE TABLE media (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

CREATE TABLE playlists (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

CREATE TABLE walls (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

-- Where each wall's loop stands, under the wall's name.
CREATE TABLE playheads (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;
