import type { Path } from "../../shared/api/answers";
import { Route } from "../../shared/controls/Route";
import { noSelection } from "../../shared/links/link";
import { amend } from "../../shared/links/navigation";

export function PathTable({ paths, total, chosen }: { paths: Path[]; total?: number; chosen?: Path }) {
  const hasCosts = paths.some((path) => path.cost !== undefined);
  const ranked = paths.map((path, index) => ({ path, index }));
  return (
    <div class="sheet ranked">
      <table>
        <thead>
          <tr>
            <th>Rank</th>
            <th>{total === undefined ? "Path" : `The best of ${total.toLocaleString()} paths`}</th>
            <th>{hasCosts ? "Cost" : "Score"}</th>
          </tr>
        </thead>
        <tbody>
          {ranked.map(({ path, index }) => (
            <tr key={index} aria-current={path === chosen}>
              <td>{index + 1}</td>
              <td>
                <button type="button" class="route" onClick={() => amend({ ...noSelection, path: index })}>
                  <Route path={path} />
                </button>
              </td>
              <td>{path.cost?.toLocaleString() ?? path.score.toPrecision(2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
