import { Download } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { API_ROOT } from "../api/client";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { CopyBox } from "../ui/buttons";
import { TextField } from "../ui/fields";
import { Section } from "../ui/page";
import { Loaded } from "../ui/states";
import {
	type Call,
	callsOf,
	curlFor,
	type Description,
	jsonOf,
	resolve,
	type Schema,
} from "./description";

const words = strings.settings.reference;

/** The description's Markdown has only `code`. */
function Prose({ text = "" }: { text?: string }) {
	return <>{text.split("`").map((part, i) => (i % 2 ? <code key={part}>{part}</code> : part))}</>;
}

/** Draws its content only once opened, since schemas nest without end. */
function Fold({
	summary,
	children,
}: {
	summary: ComponentChildren;
	children(): ComponentChildren;
}) {
	const [open, setOpen] = useState(false);

	return (
		<details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
			<summary>{summary}</summary>
			{open && children()}
		</details>
	);
}

function typeName(api: Description, given: Schema): string {
	const schema = resolve(api, given);
	const values = "const" in schema ? [schema.const] : schema.enum;
	const choices = schema.oneOf ?? schema.anyOf;

	if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
	if (schema.items) return words.listOf(typeName(api, schema.items));
	if (given.$ref && (schema.properties || choices)) return given.$ref.replace(/.*\//, "");
	return (choices?.map((choice) => typeName(api, choice)) ?? [schema.type].flat()).join(" | ");
}

interface EntryProps {
	api: Description;
	name?: string;
	schema: Schema;
	about?: string;
	required?: boolean;
}

/** The fields, or the choices, that a schema has within it. */
function partsOf(api: Description, given: Schema): Omit<EntryProps, "api">[] {
	const { items, properties = {}, required, oneOf, anyOf } = resolve(api, given);
	const choices = (oneOf ?? anyOf)?.filter((choice) => partsOf(api, choice).length > 0);

	if (items) return partsOf(api, items);
	if (choices?.[0])
		return choices[1] ? choices.map((schema) => ({ schema })) : partsOf(api, choices[0]);
	return Object.entries(properties).map(([name, schema]) => ({
		name,
		schema,
		required: required?.includes(name),
	}));
}

function Entry({ api, name, schema, about, required }: EntryProps) {
	const { description, minimum, maximum, default: usual } = resolve(api, schema);
	const parts = partsOf(api, schema);
	const notes = [
		about ?? description,
		required && words.required,
		minimum !== undefined && maximum !== undefined && words.range(minimum, maximum),
		usual !== undefined && words.byDefault(JSON.stringify(usual)),
	];
	const line = (
		<span>
			{name && <code class="reference-name">{name}</code>}{" "}
			<code class="note">{typeName(api, schema)}</code>{" "}
			<Prose text={notes.filter(Boolean).join(" ")} />
		</span>
	);

	return (
		<li>
			{parts.length ? <Fold summary={line}>{() => <Entries api={api} of={parts} />}</Fold> : line}
		</li>
	);
}

function Entries({ api, of }: { api: Description; of: Omit<EntryProps, "api">[] }) {
	return (
		<ul class="reference-entries">
			{of.map((entry) => (
				<Entry key={entry.name ?? entry.schema} api={api} {...entry} />
			))}
		</ul>
	);
}

function CallDetails({ api, call }: { api: Description; call: Call }) {
	const groups = {
		parameters: call.parameters.map((one) => ({ ...one, about: one.description })),
		body: partsOf(api, jsonOf(call.requestBody)?.schema ?? {}),
		answers: Object.entries(call.responses).map(([name, given]) => {
			const response = resolve(api, given);

			return { name, schema: jsonOf(response)?.schema ?? {}, about: response.description };
		}),
	};

	return (
		<div class="stack reference-call">
			<p>
				<Prose text={call.description} /> {words.needs(call["x-role"])}
			</p>
			<CopyBox text={curlFor(call)} />
			{(["parameters", "body", "answers"] as const).map(
				(group) =>
					groups[group].length > 0 && (
						<div key={group}>
							<h4>{words[group]}</h4>
							<Entries api={api} of={groups[group]} />
						</div>
					),
			)}
		</div>
	);
}

function Calls({ api, search }: { api: Description; search: string }) {
	const terms = search.toLowerCase().split(/\s+/);
	const calls = callsOf(api).filter(({ method, path, summary }) =>
		terms.every((term) => `${method} ${path} ${summary}`.toLowerCase().includes(term)),
	);

	if (calls.length === 0) return <p class="banner">{words.nothing}</p>;
	return [...new Set(calls.map(({ tags }) => tags[0]))].map((tag) => (
		<div key={tag} class="reference-area">
			<h3>{tag}</h3>
			{calls
				.filter(({ tags }) => tags[0] === tag)
				.map((call) => (
					<Fold
						key={call.method + call.path}
						summary={
							<>
								<span class="badge" data-method={call.method}>
									{call.method}
								</span>{" "}
								<code>{call.path}</code> <span class="note">{call.summary}</span>
							</>
						}
					>
						{() => <CallDetails api={api} call={call} />}
					</Fold>
				))}
		</div>
	));
}

export function Reference() {
	const description = useFetch<Description>("/openapi.json");
	const [search, setSearch] = useState("");

	return (
		<Section
			title={words.heading}
			actions={
				<a class="button" href={`${API_ROOT}/openapi.json`} download>
					<Download aria-hidden /> {words.download}
				</a>
			}
		>
			<Loaded from={description}>
				{(api) => (
					<>
						<p>
							<Prose text={api.info.description} />
						</p>
						<TextField label={words.search} value={search} onChange={setSearch} />
						<Calls api={api} search={search} />
					</>
				)}
			</Loaded>
		</Section>
	);
}
