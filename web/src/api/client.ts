// The dashboard's only way to the server: the public API, with a token.
// A call that fails throws an Error whose message is fit to show.
import { strings } from "../strings";
import type { FrameSource, Now, Playlist, Wall, WallNode } from "./types";

const TIMEOUT_MS = 10_000;

export const explain = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Tags a path, and escapes the names in it. */
const path = (parts: TemplateStringsArray, ...names: string[]) =>
	String.raw(parts, ...names.map(encodeURIComponent));

async function refusal(response: Response): Promise<Error> {
	// A proxy in between may answer with something other than problem+json.
	const problem: { detail?: string } | null = await response.json().catch(() => null);

	return new Error(problem?.detail ?? strings.errors.status(response.status));
}

export class Api {
	constructor(
		private readonly token: string,
		private readonly onBadToken: () => void = () => {},
	) {}

	walls = () => this.list<Wall>("/walls");
	wall = (name: string) => this.json<Wall>("GET", path`/walls/${name}`);
	changeWall = (name: string, change: Partial<Wall>) =>
		this.json<Wall>("PATCH", path`/walls/${name}`, change);
	now = (wall: string) => this.json<Now>("GET", path`/walls/${wall}/now`);
	jump = (wall: string, index: number) => this.send("POST", path`/walls/${wall}/jump`, { index });

	nodes = () => this.list<WallNode>("/nodes");

	playlists = () => this.list<Playlist>("/playlists");
	playlist = (name: string) => this.json<Playlist>("GET", path`/playlists/${name}`);
	savePlaylist = (playlist: Playlist) =>
		this.json<Playlist>("PUT", path`/playlists/${playlist.name}`, playlist);

	/** The caller closes the bitmap. */
	async frame(wall: string, source: FrameSource): Promise<ImageBitmap> {
		const response = await this.send("GET", path`/walls/${wall}/${source}.png`);

		return createImageBitmap(await response.blob());
	}

	private async list<T>(url: string): Promise<T[]> {
		return (await this.json<{ items: T[] }>("GET", url)).items;
	}

	private async json<T>(method: string, url: string, body?: object): Promise<T> {
		return (await this.send(method, url, body)).json();
	}

	private async send(method: string, url: string, body?: object): Promise<Response> {
		const response = await fetch(`/api/v1${url}`, {
			method,
			headers: {
				// A mistyped token may hold characters that a header cannot.
				Authorization: `Bearer ${this.token.replace(/[^!-~]/g, "?")}`,
				...(body && { "Content-Type": "application/json" }),
			},
			body: body && JSON.stringify(body),
			cache: "no-store",
			signal: AbortSignal.timeout(TIMEOUT_MS),
		}).catch(() => {
			throw new Error(strings.errors.unreachable);
		});

		if (response.status === 401) {
			this.onBadToken();
			throw new Error(strings.errors.badToken);
		}
		if (!response.ok) throw await refusal(response);
		return response;
	}
}
