// Files on their way to a collection. They go one at a time, which leaves the browser's few
// connections free for the page.
import { X } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, path, upload } from "../api/client";
import { strings } from "../strings";
import { IconButton } from "./buttons";
import { DropZone } from "./drop-zone";
import { freeName } from "./free-name";
import { useUnsaved } from "./router";
import { toast } from "./toast";
import "./uploads.css";

const words = strings.uploads;

interface Job {
	id: number;
	file: File;
	name: string;
	state: "queued" | "namesake" | "refused";
	replace?: boolean;
	progress?: number;
	refusal?: ApiError;
}

interface Props {
	collection: string;
	/** Those that the collection has already. */
	names: string[];
	title: string;
	hint: string;
	nameOf?(file: File): string;
	onUploaded?(name: string): void;
}

let sending = 0;

/** Ask before taking an `Uploads` off the page, which cancels what it is sending. */
export const mayStopUploads = () => sending === 0 || confirm(words.stop);

function Status({ job: { state, progress, refusal, file } }: { job: Job }) {
	if (state === "namesake") return <p role="status">{words.namesake}</p>;
	if (refusal) return <p role="alert">{refusal.message}</p>;
	if (progress === undefined) return <p class="note">{words.waiting}</p>;
	return (
		<>
			<progress value={progress} aria-label={words.progress} />
			<p class="note">{progress < 1 ? words.sent(progress, file.size) : words.checking}</p>
		</>
	);
}

export function Uploads({ collection, names, title, hint, nameOf, onUploaded }: Props) {
	const [jobs, setJobs] = useState<Job[]>([]);
	const lastId = useRef(0);
	const active = jobs.find((job) => job.state === "queued");

	const drop = (id: number) => setJobs((all) => all.filter((job) => job.id !== id));
	const update = (id: number, changes: Partial<Job>) =>
		setJobs((all) => all.map((job) => (job.id === id ? { ...job, ...changes } : job)));

	/** It joins the end, so as not to interrupt the one that is going. */
	function enqueue({ file, name, replace }: Pick<Job, "file" | "name" | "replace">) {
		const state = !replace && names.includes(name) ? "namesake" : "queued";
		const job: Job = { id: ++lastId.current, file, name, replace, state };

		setJobs((all) => [...all, job]);
	}

	function retry(job: Job, changes: Partial<Job> = {}) {
		drop(job.id);
		enqueue({ ...job, ...changes });
	}

	async function send({ id, file, name, replace }: Job, signal: AbortSignal) {
		sending++;
		try {
			await upload("PUT", path`/${collection}/${name}`, file, {
				create: !replace,
				signal,
				onProgress: (progress) => update(id, { progress }),
			});
			drop(id);
			toast(words.done(name));
			onUploaded?.(name);
		} catch (error) {
			const refusal = error instanceof ApiError ? error : new ApiError(0);

			update(id, refusal.status === 412 ? { state: "namesake" } : { state: "refused", refusal });
			if (signal.aborted) toast(words.stopped(name));
		} finally {
			sending--;
		}
	}

	useUnsaved(!!active);
	useEffect(() => {
		const stop = new AbortController();

		if (active) send(active, stop.signal);
		return () => stop.abort();
	}, [active?.id]);

	return (
		<>
			<DropZone
				title={title}
				hint={hint}
				multiple
				onFiles={(files) => {
					for (const file of files) enqueue({ file, name: nameOf?.(file) ?? file.name.trim() });
				}}
			/>
			{jobs.length > 0 && (
				<ul class="card uploads" aria-label={words.list}>
					{jobs.map((job) => (
						<li key={job.id} class="row">
							<div class="upload-words">
								<strong>
									<bdi>{job.name}</bdi>
								</strong>
								<Status job={job} />
							</div>
							{job.state === "namesake" && (
								<>
									<button type="button" onClick={() => retry(job, { replace: true })}>
										{words.replace}
									</button>
									<button
										type="button"
										onClick={() => retry(job, { name: freeName(job.name, names) })}
									>
										{words.keepBoth}
									</button>
								</>
							)}
							{job.refusal?.status === 0 && (
								<button type="button" onClick={() => retry(job)}>
									{words.retry}
								</button>
							)}
							<IconButton
								Icon={X}
								label={(job.refusal ? words.dismiss : words.cancel)(job.name)}
								onClick={() => drop(job.id)}
							/>
						</li>
					))}
				</ul>
			)}
		</>
	);
}
