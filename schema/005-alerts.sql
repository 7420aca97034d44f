-- An alert that is over stays until the next change to the show.
CREATE TABLE alerts (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;

-- The order of each wall's alerts and how much of each it has shown, under the wall's name.
CREATE TABLE queues (
	name TEXT PRIMARY KEY,
	document TEXT NOT NULL CHECK (json_valid(document))
) STRICT;
