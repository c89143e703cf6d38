// The one wrapper around a renderer's `render` and `clear`, for which three has no events. It serves both renderers.
import type { Camera, Object3D } from 'three';
import { intercept } from './intercept.js';

export type Render = (object: Object3D, camera: Camera) => void;
export type ClearCall = (color: boolean, depth: boolean, stencil: boolean) => void;

/** Each method is given the call, and passes it on with `next` or keeps it. */
export interface DrawHook {
  render?(object: Object3D, camera: Camera, next: Render): void;
  clear?(color: boolean, depth: boolean, stencil: boolean, next: ClearCall): void;
}

/** The order in which hooks get a call: those that send it elsewhere, those that watch it, and those that replace it. */
const ROLES = ['redirects', 'watches', 'replaces'] as const;
type Role = (typeof ROLES)[number];

interface Drawing {
  render(object: Object3D, camera: Camera): unknown;
  clear(color?: boolean, depth?: boolean, stencil?: boolean): unknown;
}

const allHooks = new WeakMap<Drawing, DrawHooks>();

/** The wrapper comes with the first hook, and leaves with the last. */
export class DrawHooks {
  /** Whether a hook replaces the draws, as one does while a frame is only compiled. */
  areReplaced = false;
  private readonly hooks = new Map<DrawHook, Role>();
  private undo: (() => void)[] = [];
  private ownRender!: Render;
  private ownClear!: ClearCall;
  private render!: Render;
  private clear!: ClearCall;

  private constructor(private readonly renderer: Drawing) {}

  static of(renderer: Drawing): DrawHooks {
    if (!allHooks.has(renderer)) allHooks.set(renderer, new DrawHooks(renderer));
    return allHooks.get(renderer) as DrawHooks;
  }

  /** Within a role, the latest hook comes first. Returns the function that takes it out. */
  add(hook: DrawHook, role: Role): () => void {
    if (!this.hooks.size) this.wrap();
    this.hooks.set(hook, role);
    this.join();
    return () => {
      this.hooks.delete(hook);
      this.join();
      if (!this.hooks.size) this.unwrap();
    };
  }

  /** Also for when other code has put back a `render` from before ours. */
  wrap(): void {
    const { renderer } = this;
    this.unwrap();
    this.undo = [
      intercept(renderer, 'render', (render) => {
        this.ownRender = render.bind(renderer);
        return (object, camera) => this.render(object, camera);
      }),
      intercept(renderer, 'clear', (clear) => {
        this.ownClear = clear.bind(renderer);
        return (color = true, depth = true, stencil = true) => this.clear(color, depth, stencil);
      }),
    ];
    this.join();
  }

  private unwrap(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private join(): void {
    this.areReplaced = [...this.hooks.values()].includes('replaces');
    this.render = this.ownRender;
    this.clear = this.ownClear;
    const innermostFirst = [...this.hooks].sort(([, a], [, b]) => ROLES.indexOf(b) - ROLES.indexOf(a));
    for (const [hook] of innermostFirst) {
      const { render, clear } = this;
      if (hook.render) this.render = (object, camera) => hook.render?.(object, camera, render);
      if (hook.clear) this.clear = (color, depth, stencil) => hook.clear?.(color, depth, stencil, clear);
    }
  }
}
