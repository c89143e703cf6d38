// Turns an app's TSL effect into a function that the linker can call.
import { float, Fn, uv, vec3, vec4 } from 'three/tsl';
import { NodeMaterial, type Node, type WebGPURenderer } from 'three/webgpu';
import { ASKED_WITH, mustAskFor } from '../effect-functions.js';
import type { EffectCode } from '../gpu.js';
import type { ImportedCode } from '../shader.js';
import { compileErrorOf } from '../gl-driver.js';
import { buildAlone } from './build-alone.js';
import { nativeContext } from './internals.js';

type Color = Node<'vec4'>;

/** What passes/effects/ declares. */
interface Scope {
  sampleNeighbor(picture: unknown, at: Node<'vec2'>): Color;
  distanceAt(at: Node<'vec2'>): Node;
  worldPositionAt(at: Node<'vec2'>): Node;
  viewSize: Node;
  seconds: Node;
  effectEye: Node;
  [picture: string]: unknown;
}

/** The same names and types, for an effect that is tried alone. */
const standIns = (): Scope => ({
  sampleNeighbor: (_, at) => vec4(at, 0, 1),
  distanceAt: (at) => float(at.x),
  worldPositionAt: (at) => vec3(at, 0),
  viewSize: uv(),
  seconds: uv().x,
  effectEye: vec3(uv(), 0),
});

/** The first line of a stack that lies outside three is the app's own. */
function explain(error: unknown): string {
  const { message, stack = '' } = error instanceof Error ? error : new Error(String(error));
  const place = stack.split('\n').find((line) => /:\d+:\d+/.test(line) && !/three[._](webgpu|tsl|core)/.test(line));
  return `Its node function failed: ${message}\n${place?.trim() ?? ''}`;
}

/** WGSL that the app wrote by hand can be checked only in the background. */
async function wgslErrorOf(device: GPUDevice, code: string): Promise<string> {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  void device.popErrorScope();
  const error = (await module.getCompilationInfo()).messages.find(({ type }) => type === 'error');
  return error ? `${error.message}\n${code.split('\n')[error.lineNum - 1]?.trim()}` : '';
}

export function importNodeEffect(
  renderer: WebGPURenderer,
  name: string,
  options: EffectCode,
  fail: (cause: string) => void,
  pending: Promise<unknown>[] | null,
): ImportedCode {
  const { node } = options;
  if (!node) return (fail('It has no node function, which WebGPURenderer needs.'), {});
  const call = (color: Color, at: Node, scope: Scope): Color => {
    const ifAsked = (called: string, read: Scope['distanceAt']) => (place: Node<'vec2'>) => {
      if (options[ASKED_WITH[called]]) return read(place);
      throw new Error(mustAskFor(called));
    };
    const colorAt = ifAsked('colorAt', (place) => scope.sampleNeighbor(scope[`${name}Picture`], place));
    const inputs = {
      distanceAt: ifAsked('distanceAt', scope.distanceAt),
      worldPositionAt: ifAsked('worldPositionAt', scope.worldPositionAt),
      viewSize: scope.viewSize,
      seconds: scope.seconds,
      cameraPosition: scope.effectEye,
    };
    try {
      const result = node(color.toVar() as never, at as never, colorAt as never, inputs as never) as
        Partial<Node> | undefined;
      if (result?.isNode) return vec4(result as Color).toVar();
      fail('Its node function must return a vec4 node.');
    } catch (error) {
      fail(explain(error));
    }
    return color;
  };
  const imported: ImportedCode = {
    addNodes(scope) {
      scope[name] = (color: Color, at: Node) => call(color, at, scope as Scope);
    },
  };

  // It is tried alone first, as a mistake in it would take the whole picture down.
  const material = new NodeMaterial();
  material.fragmentNode = Fn(() => call(vec4(uv(), 0, 1), uv(), standIns()))();
  const { code, error, hasNativeCode } = buildAlone(renderer, material);
  const { gl, device } = nativeContext(renderer);
  const report = (cause: string): void => void (cause && fail(`Its node does not compile: ${cause}`));
  if (error) report(error);
  else if (gl) report(compileErrorOf(gl, code));
  else {
    imported.isPending = hasNativeCode;
    const checked = wgslErrorOf(device as GPUDevice, code).then(
      (cause) => (report(cause), (imported.isPending = false)),
    );
    pending?.push(checked);
  }
  return imported;
}
