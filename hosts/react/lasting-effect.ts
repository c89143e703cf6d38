import { useEffect, useLayoutEffect, useRef, type DependencyList } from 'react';

/**
 * An effect that starts before the next frame, as a layout effect does, and lasts while `Suspense` hides the component,
 * as a passive one does.
 */
export function useLastingEffect(start: () => (() => void) | undefined, dependencies: DependencyList): void {
  const running = useRef<{ stop?: () => void; dependencies: DependencyList } | null>(null);
  const ensure = (): void => {
    if (running.current?.dependencies.every((each, i) => Object.is(each, dependencies[i]))) return;
    running.current?.stop?.();
    running.current = { stop: start(), dependencies };
  };
  useLayoutEffect(ensure, dependencies);
  useEffect(
    () => () => {
      running.current?.stop?.();
      running.current = null;
    },
    [],
  );
}
