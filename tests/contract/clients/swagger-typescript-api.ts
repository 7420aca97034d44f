import { Api, type ApiConfig } from "./api.js";
import { type Calls, dataOf } from "./calls.js";

export function connect(settings: ApiConfig): Calls {
	const { backup, fonts, media, playlists, restore, schedules } = new Api(settings);

	return {
		putPicture: (name, file) => dataOf(media.putMedia(name, file)),
		getPicture: (name) => dataOf(media.getMediaFile(name)),
		getThumbnail: (name) => dataOf(media.getThumbnail(name)),
		putFont: (name, font) => fonts.putFont(name, font),
		// It knows only pictures for bytes.
		getFont: (name) => dataOf(fonts.getFontFile(name, { format: "blob" })),
		importMessages: (playlist, text) => dataOf(playlists.importMessages(playlist, text)),
		cancelOccurrence: (schedule, start) => schedules.cancelOccurrence(schedule, start),
		getBackup: () => dataOf(backup.getBackup({ format: "blob" })),
		restoreBackup: (file) => restore.restoreBackup(file),
	};
}
