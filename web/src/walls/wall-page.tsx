import { path, request } from "../api/client";
import type { Wall } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { DeleteButton } from "../ui/dialog";
import { PageHeader } from "../ui/page";
import { navigate } from "../ui/router";
import { Loaded } from "../ui/states";
import { Calibration } from "./calibration";
import { JoinSection } from "./join";
import { LayoutSection, type WallProps } from "./layout";
import { PanelTable } from "./panel-table";
import { WallPlan } from "./plan";
import { SettingsSection } from "./settings";
import { TestPictureButton, TestPictureNotice, useTestPictures } from "./test-pictures";

const words = strings.walls;
const PARENT = { id: "walls", title: words.title };

function SetUp(props: WallProps) {
	const { wall } = props;
	const canEdit = useCan("editor");
	const pictures = useTestPictures(wall);

	async function remove() {
		// A wall cannot be deleted from under an alert.
		await pictures.show();
		await request("DELETE", path`/walls/${wall.name}`);
		navigate("walls");
	}

	return (
		<>
			<PageHeader title={wall.name} parent={PARENT}>
				{canEdit && wall.mode === "tiled" && (
					<TestPictureButton kind="identify" pictures={pictures} />
				)}
				{canEdit && <DeleteButton name={wall.name} warning={words.deleting} onDelete={remove} />}
			</PageHeader>
			{canEdit && pictures.kind === "identify" && <TestPictureNotice pictures={pictures} />}
			{canEdit ? <LayoutSection {...props} /> : <WallPlan wall={wall} />}
			<PanelTable wall={wall} />
			{canEdit && <Calibration {...props} pictures={pictures} />}
			<SettingsSection {...props} />
			<JoinSection />
		</>
	);
}

export function WallPage({ name }: { name: string }) {
	const fetched = useFetch<Wall>(path`/walls/${name}`, { kinds: ["wall"] });

	return (
		<>
			{!fetched.value && <PageHeader title={name} parent={PARENT} />}
			<Loaded from={fetched}>
				{(wall) => <SetUp wall={wall} etag={fetched.etag} refresh={fetched.refresh} />}
			</Loaded>
		</>
	);
}
