// The dashboard's only way to the server: the public API, with the session's cookie.
import { strings } from "../strings";
import { createStore } from "../ui/store";
import type { Problem } from "./schema";

/** Beside the page, which a proxy may serve under any path. */
export const API_ROOT = new URL("api/v1", document.baseURI).href;
const TIMEOUT_MS = 30_000;

/** The server takes this header as proof that no other site's page made the request. */
const OUR_HEADERS = { "X-Requested-With": "lampwall" };

/** Those of a problem's arguments that the dashboard reads. docs/api.md says which code has which. */
export interface Args {
	min?: number;
	max?: number;
	whole?: boolean;
	format?: string;
	any_of?: string[];
	width?: number;
	height?: number;
	line?: number;
	column?: string;
	value?: string;
	orders?: string[];
}

/** A failed call. Its message is fit to show; a status of 0 means that no answer came. */
export class ApiError extends Error {
	constructor(
		readonly status: number,
		/** The RFC 9457 document, if there was one: a proxy may answer with anything. */
		readonly problem: Partial<Omit<Problem, "args"> & { args: Args }> = {},
	) {
		super(problem.detail ?? (status ? strings.errors.status(status) : strings.errors.unreachable));
	}

	/** Whether it is about the body's field at a pointer, such as /items/2/speed, or a part of that. */
	concerns(pointer: string) {
		const { code, pointer: own } = this.problem;

		// A bad name that is not in the body is the one in the path.
		return `${own || (code === "bad_name" ? "/name" : "")}/`.startsWith(`${pointer}/`);
	}
}

/** Tags a path, and escapes the names in it. */
export const path = (parts: TemplateStringsArray, ...names: (string | number)[]) =>
	String.raw(parts, ...names.map(encodeURIComponent));

/** A query string of the parameters that have a value. */
export function query(parameters: Record<string, string | number | null | undefined>) {
	const given = Object.entries(parameters).filter(([, value]) => (value ?? "") !== "");

	return given.length
		? `?${given.map(([key, value]) => path`${key}=${value ?? ""}`).join("&")}`
		: "";
}

/** From when the server no longer knows the session, until someone signs in. */
export const sessionEnded = createStore(false);

function refusal(status: number, body: string): ApiError {
	if (status === 401) sessionEnded.set(true);
	try {
		return new ApiError(status, JSON.parse(body) ?? {});
	} catch {
		return new ApiError(status);
	}
}

export interface Conditions {
	/** Refuses with 412 if someone has changed the resource since it had this tag. */
	etag?: string | null;
	/** Refuses with 412 if the name is taken. */
	create?: boolean;
}

const headersFor = ({ etag, create }: Conditions): Record<string, string> => ({
	...OUR_HEADERS,
	...(etag && { "If-Match": etag }),
	...(create && { "If-None-Match": "*" }),
});

const underWay = new Set<Promise<unknown>>();
let leaving = false;

/** Whether the server may refuse what is asked now, for want of a session. */
export const isSignedOut = () => leaving || sessionEnded.get();

export async function request(
	method: string,
	url: string,
	body?: object,
	conditions: Conditions = {},
): Promise<Response> {
	// Pages stay open behind the sign-in form, and would poll in vain.
	if (isSignedOut() && url !== "/session") throw new ApiError(401);

	const answer = fetch(API_ROOT + url, {
		method,
		headers: { ...headersFor(conditions), ...(body && { "Content-Type": "application/json" }) },
		body: body && JSON.stringify(body),
		signal: AbortSignal.timeout(TIMEOUT_MS),
	});

	underWay.add(answer);

	const response = await answer.catch(() => null);

	underWay.delete(answer);
	if (!response) throw new ApiError(0);
	if (!response.ok) throw refusal(response.status, await response.text());
	return response;
}

/** Signs out once the requests that are under way have landed, so that none of them is refused. */
export async function endSession() {
	leaving = true;
	try {
		await Promise.allSettled(underWay);
		await request("DELETE", "/session");
		sessionEnded.set(true);
	} finally {
		leaving = false;
	}
}

/** A request whose answer is JSON. */
export async function call<T>(...args: Parameters<typeof request>): Promise<T> {
	return (await request(...args)).json();
}

/** A request whose answer is a picture, not yet decoded. */
export async function picture(...args: Parameters<typeof request>): Promise<ArrayBuffer> {
	return (await request(...args)).arrayBuffer();
}

interface UploadOptions extends Conditions {
	/** From 0 to 1. */
	onProgress?(fraction: number): void;
	signal?: AbortSignal;
}

/** Sends a file's bytes. Of the browser's two ways, only the older one reports progress. */
export function upload<T>(method: string, url: string, file: Blob, options: UploadOptions = {}) {
	return new Promise<T>((resolve, reject) => {
		const xhr = new XMLHttpRequest();

		xhr.open(method, API_ROOT + url);
		for (const [name, value] of Object.entries(headersFor(options)))
			xhr.setRequestHeader(name, value);
		xhr.upload.onprogress = ({ loaded, total }) => options.onProgress?.(total ? loaded / total : 1);
		xhr.onloadend = () => {
			if (xhr.status >= 200 && xhr.status < 300) resolve(JSON.parse(xhr.responseText));
			else reject(refusal(xhr.status, xhr.responseText));
		};
		options.signal?.addEventListener("abort", () => xhr.abort());
		xhr.send(file);
	});
}
