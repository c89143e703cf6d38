/** A fragment shader that runs the given one's `main`, whatever it is, and then `after`, in which OUT is its result. */
export function wrapMain(fragmentShader: string, after: string): string {
  const output = /\bout\s+(?:\w+p\s+)?vec4\s+(\w+)\s*;/.exec(fragmentShader)?.[1] ?? 'gl_FragColor';
  return `#define main hdrMain\n${fragmentShader}\n#undef main\nvoid main(){hdrMain();${after.replaceAll('OUT', output)}}`;
}
