-- Proof of play. A row is an unbroken stretch of one thing on one wall, of an hour at most.
-- Names are copied, not referred to: the record outlasts what it describes.
CREATE TABLE plays (
	id INTEGER PRIMARY KEY,
	wall TEXT NOT NULL,
	start_ms INTEGER NOT NULL, -- since 1970 UTC
	end_ms INTEGER NOT NULL,
	reason TEXT NOT NULL,
	playlist TEXT,
	schedule TEXT,
	alert TEXT,
	item_index INTEGER,
	type TEXT,
	item TEXT,
	runs INTEGER NOT NULL,
	panels INTEGER NOT NULL,
	panels_online INTEGER NOT NULL
) STRICT;

CREATE INDEX plays_by_start ON plays (start_ms);
