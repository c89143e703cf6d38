declare module '*.frag' {
  const source: { name: string; chunks: string[] };
  export default source;
}
