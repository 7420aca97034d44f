// Every page, in the order of the menu. The first is the home page.

import { fontsPage } from "./fonts/page";
import { healthPage } from "./health/page";
import { livePage } from "./live/page";
import { mediaPage } from "./media/page";
import { playlistsPage } from "./playlists/page";
import { reportsPage } from "./reports/page";
import { schedulePage } from "./schedule/page";
import { settingsPage } from "./settings/page";
import type { Page } from "./ui/page";
import { wallsPage } from "./walls/page";

export const pages: [Page, ...Page[]] = [
	livePage,
	schedulePage,
	playlistsPage,
	mediaPage,
	fontsPage,
	wallsPage,
	healthPage,
	reportsPage,
	settingsPage,
];
