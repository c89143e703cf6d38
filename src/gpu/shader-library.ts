import type { Shader, ShaderCode } from './shader.js';

/** The functions of the shader files that one renderer has been given. */
export class ShaderLibrary<Functions> {
  private readonly functions = new Map<Shader, unknown>();

  constructor(readonly language: ShaderCode['language']) {}

  add(code: ShaderCode): void {
    for (const [file, functions] of code.files) this.functions.set(file, functions);
  }

  of(file: Shader): Functions | undefined {
    return this.functions.get(file) as Functions | undefined;
  }
}
