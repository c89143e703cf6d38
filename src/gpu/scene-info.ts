interface Counting {
  info: { render: object };
}

/** Keeps the chain's own draws out of `renderer.info`, so that it goes on describing the app's scene. */
export class SceneInfo {
  private readonly names: string[];
  private readonly counts: number[] = [];

  /** `drawCounts` names what this renderer counts its draws of a frame in. */
  constructor(
    private readonly renderer: Counting,
    ...drawCounts: string[]
  ) {
    this.names = ['triangles', 'points', 'lines', ...drawCounts];
  }

  save(): void {
    const render = this.renderer.info.render as Record<string, number>;
    for (let i = 0; i < this.names.length; i++) this.counts[i] = render[this.names[i]];
  }

  restore(): void {
    const render = this.renderer.info.render as Record<string, number>;
    for (let i = 0; i < this.names.length; i++) render[this.names[i]] = this.counts[i];
  }
}
