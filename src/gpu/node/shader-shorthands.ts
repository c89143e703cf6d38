// What the TSL of our shader files says most often, each as one call. tools/glsl-to-tsl.ts imports these.
import { float, Loop, vec2, vec3, vec4 } from 'three/tsl';
import type { Node } from 'three/webgpu';

type Construct = (...values: Node[]) => Node<'vec4'>;

const constantOf =
  (type: unknown): Construct =>
  (...values) =>
    (type as Construct)(...values).toConst();

export const floatConst = /* @__PURE__ */ constantOf(float);
export const vec2Const = /* @__PURE__ */ constantOf(vec2);
export const vec3Const = /* @__PURE__ */ constantOf(vec3);
export const vec4Const = /* @__PURE__ */ constantOf(vec4);

/** `name` must differ from that of any loop around it. With no condition, three would count down an empty range. */
export function repeat(name: string, start: Node, end: Node, body: (counter: Node) => void): void {
  const range = { start, end, condition: '<', name };
  Loop(range as never, (counters: Record<string, Node>) => body(counters[name]));
}
