-- When each wall plays which playlist, takes a brightness or is off.
CREATE TABLE schedules (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;
