// What the display under the window can show. Every read is live, so a move to another monitor shows at once.

interface ScreenDetails {
  currentScreen: { hdrHeadroom?: number };
}

let queries: { hdr: MediaQueryList; p3: MediaQueryList } | undefined;
let details: ScreenDetails | undefined;

/** The headroom needs the window-management permission. This uses it if the app has it, and never asks. */
async function watchHeadroom(): Promise<void> {
  const { getScreenDetails } = window as { getScreenDetails?: () => Promise<ScreenDetails> };
  if (!getScreenDetails) return;
  const permission = await navigator.permissions.query({ name: 'window-management' as PermissionName });
  const update = async (): Promise<void> => {
    details = permission.state === 'granted' ? await getScreenDetails.call(window).catch(() => undefined) : undefined;
  };
  permission.onchange = update;
  await update();
}

function media(): typeof queries {
  if (!queries && typeof matchMedia === 'function') {
    queries = { hdr: matchMedia('(dynamic-range: high)'), p3: matchMedia('(color-gamut: p3)') };
    // A browser that does not know the permission has no headroom to give.
    watchHeadroom().catch(() => undefined);
  }
  return queries;
}

/** Undefined in a worker, which cannot tell. */
export const screenIsHdr = (): boolean | undefined => media()?.hdr.matches;

export const screenIsP3 = (): boolean => media()?.p3.matches === true;

const styles = new WeakMap<object, CSSStyleDeclaration>();

/** Whether the page clips this canvas to SDR. A worker's canvas has no style to read. */
export function cssLimitsToSdr(canvas: HTMLCanvasElement | OffscreenCanvas): boolean {
  if (!styles.has(canvas) && 'ownerDocument' in canvas) styles.set(canvas, getComputedStyle(canvas));
  return styles.get(canvas)?.getPropertyValue('dynamic-range-limit') === 'standard';
}

/** The display's peak over its SDR white, or Infinity where the browser does not say. */
export const screenHeadroom = (): number => 2 ** (details?.currentScreen.hdrHeadroom ?? Infinity);
