import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { PanelProps } from "../controls/panel.tsx";
import { loopsInView } from "../geometry/station-look.ts";
import { ChartsPanel } from "../panels/charts/charts-panel.tsx";
import { LoopsInViewPanel } from "../panels/sky/loops-in-view-panel.tsx";
import { SkyPanel } from "../panels/sky/sky-panel.tsx";
import { StationList } from "../panels/station-list/station-list.tsx";
import { selected } from "../state/selection.ts";

function StationPanels({ station, ...props }: PanelProps & { station: Station }): VNode {
  const { store, run } = props;
  const looks = loopsInView(run, store.board.value, station, store.timeMs.value);
  // Chosen once for a station, or the charts would change whenever another loop rose higher.
  const highest = useMemo(() => looks[0]?.loop, [station, looks[0]?.look === undefined]);
  const chosen =
    looks.find(({ loop }) => loop === selected("loop")) ?? looks.find(({ loop }) => loop === highest);
  const rows = run.constellation.loops
    .flatMap(({ id }) => looks.filter(({ loop }) => loop === id))
    .filter((row) => row === chosen || (row.look?.elevationDeg ?? -1) >= 0);
  return (
    <>
      <SkyPanel {...props} station={station} chosen={chosen} />
      <LoopsInViewPanel station={station} chosen={chosen} rows={rows} />
      {chosen && <ChartsPanel {...props} station={station} chosen={chosen} />}
    </>
  );
}

export function StationsView(props: PanelProps): VNode {
  const { stations } = props.run.scene;
  const station = stations.find(({ name }) => name === selected("station")) ?? stations[0];
  if (!station) return <p class="empty whole">This config has no stations.</p>;
  return (
    <>
      <StationList {...props} chosen={station} />
      <StationPanels {...props} station={station} />
    </>
  );
}
