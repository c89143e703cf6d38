declare module '*?glsl' {
  const code: import('./shader.js').ShaderCode;
  export default code;
}

declare module '*?tsl' {
  const code: import('./shader.js').ShaderCode;
  export default code;
}
