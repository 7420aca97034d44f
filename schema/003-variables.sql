-- Values that text shows in place of {{name}}.
CREATE TABLE variables (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;
