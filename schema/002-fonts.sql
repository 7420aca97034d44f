-- The bytes of a font are in files/, under the document's sha256.
CREATE TABLE fonts (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;
