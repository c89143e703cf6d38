// The app's own objects, which the manual's examples take for granted. They must import all else.

declare const renderer: import('three').WebGLRenderer;
declare const scene: import('three').Scene, skyScene: typeof scene, weaponScene: typeof scene;
declare const camera: import('three').PerspectiveCamera;
declare const composer: import('three/addons/postprocessing/EffectComposer.js').EffectComposer;
declare const renderPipeline: import('three/webgpu').RenderPipeline;
declare const hdr: import('three-hdr-pipeline/webgl').HdrPipeline;
declare const settings: import('three-hdr-pipeline').HdrOptions;
declare const gui: import('lil-gui').default;
declare const hero: import('three').Object3D, pickup: typeof hero, sky: typeof hero;
declare const label: typeof hero, fire: typeof hero;
declare const monitor: import('three').Mesh<import('three').BufferGeometry, import('three').MeshBasicMaterial>;
declare const mixer: import('three').AnimationMixer;
declare const videoTexture: import('three').Texture;
declare const hud: HTMLCanvasElement, progress: HTMLProgressElement, abortController: AbortController;
declare const bytesOrText: Uint8Array | string;
declare const Pickup: () => null, Spinner: () => null;
