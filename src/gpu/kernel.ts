import type { RenderTarget } from 'three';
import type { Area, Gpu, Program } from './gpu.js';
import kernelBase from './kernel.glsl';
import { link, partsFor } from './link.js';
import { Part, type Linkable } from './part.js';
import type { Shader } from './shader.js';
import { Surface } from './surface.js';
import { Watch } from './watch.js';

const WHOLE: Area = { x: 0, y: 0, width: 1, height: 1 };

export type KernelOf<Source extends Shader> = Kernel<NonNullable<Source['declared']>>;

/** A `.frag` file, ready to draw. Each combination of parts and options is compiled on first use, and kept. */
export class Kernel<Declared> extends Part<Declared> {
  private readonly name: string;
  /** The inputs of kernel.glsl. */
  private readonly base = new Part(kernelBase);
  private readonly programs = new Map<string, Program>();
  private program?: Program;
  private linked: Linkable[] = [this.base, this];
  private readonly offered = new Watch();
  private readonly variants = new Watch();
  private readonly revisions = new Watch();

  constructor(
    private readonly gpu: Gpu,
    shader: Shader<Declared>,
  ) {
    super(shader);
    this.name = `hdr.${shader.name}`;
    this.base.option('Y_DOWN', gpu.yDown).option('PACKED', gpu.packs('half'));
    this.base.option('PRECISE_PACKED', gpu.packs('float'));
  }

  /** Links those of the parts that it needs, in their order. */
  after(parts: readonly Linkable[]): this {
    for (const part of parts) this.offered.see(part);
    if (this.offered.changed()) this.linked = [this.base, ...partsFor(this, parts), this];
    return this;
  }

  /** Draws only if the result would differ from what the surface holds. It cannot see into textures. */
  refresh(surface: Surface): void {
    for (const part of this.linked) if (part !== this.base) this.revisions.see(part).see(part.revision);
    if (this.revisions.changed() || !surface.drawn) this.draw(surface);
  }

  /** Draws to one of our surfaces, to a target of the host's, or to the canvas: to `area` of its viewport. */
  draw(destination: Surface | RenderTarget | null, area = WHOLE, count = 1): void {
    const { gpu, base } = this;
    const ours = destination instanceof Surface;
    const size = ours ? destination : gpu.viewportSize(destination);
    base
      .option('HOST_OUTPUT', !ours)
      .option('PACK_OUTPUT', ours && destination.packed)
      .option('SMALL_FLOAT_OUTPUT', ours && destination.format === 'glow')
      .set('targetSize', Math.round(size.width * area.width), Math.round(size.height * area.height))
      .set('drawArea', area.x, area.y, area.width, area.height);
    const drew = this.compiled().draw(
      ours ? destination.target : destination,
      ours && area.width * area.height === 1,
      count,
    );
    if (!ours) return;
    destination.drawn = drew;
    destination.isAllocated = true;
  }

  /** For a kernel that extends `place`: clears the surface, and adds up this many sprites. */
  scatter(surface: Surface, sprites: number): void {
    this.draw(surface, WHOLE, sprites);
  }

  dispose(): void {
    for (const program of this.programs.values()) program.dispose();
    this.programs.clear();
    this.program = undefined;
  }

  private compiled(): Program {
    const { linked, variants, programs } = this;
    for (const part of linked) variants.see(part).see(part.variant);
    if (variants.changed() || !this.program) {
      const key = JSON.stringify(linked.map(({ id, options }) => [id, Object.entries(options).filter(([, on]) => on)]));
      programs.set(key, (this.program = programs.get(key) ?? this.gpu.compile(link(this.name, linked))));
    }
    return this.program;
  }
}
