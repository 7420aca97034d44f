// What clients.test.js does through each client. The files beside this say how, in each one's types.
export interface Calls {
	putPicture(name: string, file: File): Promise<{ width: number; height: number }>;
	getPicture(name: string): Promise<Blob>;
	getThumbnail(name: string): Promise<Blob>;
	putFont(name: string, font: File | { copy: string }): Promise<unknown>;
	getFont(name: string): Promise<Blob>;
	importMessages(playlist: string, text: string): Promise<{ imported: number }>;
	cancelOccurrence(schedule: string, start: string): Promise<unknown>;
	getBackup(): Promise<Blob>;
	restoreBackup(file: File): Promise<unknown>;
}

export const dataOf = async <T>(answer: Promise<{ data: T }>) => (await answer).data;
