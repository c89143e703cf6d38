// What the pointer does on the picture: click to focus, and drag the split.
import { MathUtils } from 'three';
import { applySettings } from 'three-hdr-pipeline';
import type { Viewer } from './viewer.ts';

const fractionOf = (pixels: number, of: number): number => +MathUtils.clamp(pixels / of, 0, 1).toFixed(3);

export function enableClickToFocus(viewer: Viewer): void {
  const { element } = viewer;
  const reticle = document.querySelector('#reticle') as HTMLElement;
  let down: PointerEvent | undefined;
  element.addEventListener('pointerdown', (event) => (down = event));
  element.addEventListener('pointerup', ({ clientX, clientY }) => {
    const clicked = down && Math.hypot(clientX - down.clientX, clientY - down.clientY) < 5;
    down = undefined;
    if (!clicked) return;
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const focusPoint: [number, number] = [fractionOf(x, width), fractionOf(y, height)];
    applySettings(viewer.settings, { depthOfField: { enabled: true, autofocus: true, focusPoint, focusTarget: null } });
    Object.assign(reticle.style, { left: `${x}px`, top: `${y}px` });
    reticle.animate({ opacity: [1, 1, 0], scale: [1.5, 1, 1] }, 900);
  });
}

export function enableSplit({ element, inspector }: Viewer): void {
  const handle = document.querySelector('#split') as HTMLElement;
  const moveTo = (x: number): void => {
    inspector.split = fractionOf(x, element.clientWidth);
    element.style.setProperty('--split', `${100 * inspector.split}%`);
    handle.ariaValueNow = `${Math.round(100 * inspector.split)}`;
  };
  moveTo(element.clientWidth / 2);
  handle.onpointerdown = (event) => {
    event.stopPropagation();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = ({ pointerId, clientX }) =>
    handle.hasPointerCapture(pointerId) && moveTo(clientX - element.offsetLeft);
  handle.onkeydown = ({ key }) =>
    moveTo(inspector.split * element.clientWidth + (key === 'ArrowLeft' ? -20 : key === 'ArrowRight' ? 20 : 0));
}
