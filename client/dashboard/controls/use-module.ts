import { useEffect, useState } from "preact/hooks";

/** Loads a part of the page the first time that it is wanted. A browser does not try a failed one again. */
export function useModule<Module>(
  load: () => Promise<Module>,
  wanted = true,
): { module?: Module; failed?: boolean } {
  const [state, setState] = useState({});
  useEffect(() => {
    if (!wanted) return;
    load().then(
      (module) => setState({ module }),
      () => setState({ failed: true }),
    );
  }, [wanted]);
  return state;
}
