// The catalogue of every word that the dashboard shows, in one part for each page. A translation
// is another object of this shape.
import { common, errors, shell, signIn } from "./common";
import { health } from "./health";
import { itemTypes } from "./items";
import { live } from "./live";
import { media, uploads } from "./media";
import { reports } from "./reports";
import { schedule } from "./schedule";
import { settings } from "./settings";
import { walls } from "./walls";

export const strings = {
	common,
	errors,
	health,
	itemTypes,
	live,
	media,
	reports,
	schedule,
	settings,
	shell,
	signIn,
	uploads,
	walls,
};
