/** What each type of playlist item is called. */
export const itemTypes = {
	text: "Text",
	media: "Picture or video",
	color: "Colour",
	clock: "Clock",
	countdown: "Countdown",
	bitmap: "Drawing",
	pattern: "Test pattern",
	zones: "Zones",
	playlist: "Playlist",
};
