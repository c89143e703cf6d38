// Questions to a WebGL driver, which both renderers may run on.

/** What the driver says of a shader that it refuses, or ''. */
export function compileErrorOf(gl: WebGL2RenderingContext, source: string, type: GLenum = gl.FRAGMENT_SHADER): string {
  const shader = gl.createShader(type) as WebGLShader;
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  const log = gl.getShaderParameter(shader, gl.COMPILE_STATUS) ? '' : gl.getShaderInfoLog(shader);
  gl.deleteShader(shader);
  return log?.replaceAll('\0', '').trim() ?? '';
}

/** The one driver that is known to store an overflow as a NaN. */
export function isSwiftShader(gl: WebGL2RenderingContext): boolean {
  const name = gl.getParameter(gl.RENDERER) as string;
  // Firefox gives the name itself, and warns of the extension.
  const info = name === 'WebKit WebGL' && gl.getExtension('WEBGL_debug_renderer_info');
  return /swiftshader/i.test(info ? (gl.getParameter(info.UNMASKED_RENDERER_WEBGL) as string) : name);
}
