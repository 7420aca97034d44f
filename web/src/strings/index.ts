// The catalogue of every word that the dashboard shows, in one part for each page. A translation
// is another object of this shape.
import { common, errors, shell, signIn } from "./common";
import { fonts } from "./fonts";
import { health } from "./health";
import { itemFields } from "./item-fields";
import { itemTypes } from "./items";
import { live } from "./live";
import { media, uploads } from "./media";
import { pixels } from "./pixels";
import { playlists } from "./playlists";
import { reports } from "./reports";
import { schedule } from "./schedule";
import { settings } from "./settings";
import { walls } from "./walls";

export const strings = {
	common,
	errors,
	fonts,
	health,
	itemFields,
	itemTypes,
	live,
	media,
	pixels,
	playlists,
	reports,
	schedule,
	settings,
	shell,
	signIn,
	uploads,
	walls,
};
