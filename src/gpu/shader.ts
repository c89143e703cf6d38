/** An app's own function, in the form that its renderer's linker takes. */
export interface ImportedCode {
  /** Plain GLSL: the function's prototype, its text for the fragment stage, and a stub for the vertex stage. */
  prototype?: string;
  fragment?: string;
  vertex?: string;
  uniforms?: Record<string, { value: unknown }>;
  /** True while the driver has yet to say whether it compiles. */
  isPending?: boolean;
  /** Adds its TSL function to the linked ones. */
  addNodes?(scope: Record<string, unknown>): void;
}

/**
 * A `.frag` or `.glsl` file without its functions, which are in `ShaderCode`. The build writes `Declared` from its text:
 * each uniform's type, and each option's values.
 */
export interface Shader<Declared = unknown> {
  /** A kernel's file name, after its folder's. */
  readonly name?: string;
  readonly includes: readonly Shader[];
  /** Its inputs, its slots, and the slots that it extends. */
  readonly header: string;
  /** For an app's own code, which is not in our shader language. */
  readonly imported?: ImportedCode;
  /** Never there: it carries the type. */
  readonly declared?: Declared;
}

/**
 * The functions of some shader files, for one renderer. Import a module with `?glsl` or `?tsl` to get those of every file
 * that it reaches.
 */
export interface ShaderCode {
  readonly language: 'glsl' | 'tsl';
  readonly files: readonly (readonly [file: Shader, functions: unknown])[];
}

/** The files of these shaders, each once and after what it includes. */
export const filesOf = (shaders: readonly Shader[]): Shader[] => [
  ...new Set(shaders.flatMap((shader) => [...filesOf(shader.includes), shader])),
];

/** The forms that the shader language adds to GLSL, as they are once the build has taken the spaces out. */
export const SYNTAX = {
  uniform: /(?<=uniform (\w+) [\w,]*)\b(\w+)/g,
  /** The use of an option, or the comparison of a choice with one of its values. */
  option: /\$(\w+)(?:\.([\w-]+))?/g,
  once: /\bonce (\w+) (\w+)=(\w+)\(\);/g,
  pixel: /\bpixel (\w+) (\w+);/g,
  slot: /\bslot (\w+) (\w+)\((.*?)\);/g,
  extend: /\bextend (\w+) with (\w+);/g,
};

/** The groups of each match of a form in these files. */
export const declarations = (files: readonly Shader[], form: RegExp): string[][] =>
  files.flatMap(({ header }) => [...header.matchAll(form)].map((match) => match.slice(1)));
