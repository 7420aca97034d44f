import axios, { type CreateAxiosDefaults } from "axios";
import * as api from "./api.js";
import { type Calls, dataOf } from "./calls.js";

export function connect(settings: CreateAxiosDefaults): Calls {
	Object.assign(axios.defaults, settings);
	return {
		putPicture: (name, file) => dataOf(api.putMedia(name, file)),
		getPicture: (name) => dataOf(api.getMediaFile(name)),
		getThumbnail: (name) => dataOf(api.getThumbnail(name)),
		putFont: (name, font) => api.putFont(name, font),
		getFont: (name) => dataOf(api.getFontFile(name)),
		importMessages: (playlist, text) => dataOf(api.importMessages(playlist, text)),
		cancelOccurrence: (schedule, start) => api.cancelOccurrence(schedule, start),
		getBackup: () => dataOf(api.getBackup()),
		restoreBackup: (file) => api.restoreBackup(file),
	};
}
