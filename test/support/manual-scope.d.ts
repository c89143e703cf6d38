// What the manual's examples take for granted. An example's own imports and variables take the place of these.
type Three = typeof import('three');
type Core = typeof import('three-hdr-pipeline');
type WebGl = typeof import('three-hdr-pipeline/webgl');
type Capture = typeof import('three-hdr-pipeline/capture');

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
declare const gsap: { to(target: object, values: object): unknown };
declare const Pickup: () => null, Spinner: () => null;

declare const CanvasTexture: Three['CanvasTexture'], Color: Three['Color'], HalfFloatType: Three['HalfFloatType'];
declare const WebGLRenderer: Three['WebGLRenderer'], WebGLRenderTarget: Three['WebGLRenderTarget'];
declare const applySettings: Core['applySettings'], createSettings: Core['createSettings'], LOOKS: Core['LOOKS'];
declare const loadPreset: Core['loadPreset'], savePreset: Core['savePreset'];
declare const LutLoader: Core['LutLoader'], parseLut: Core['parseLut'];
declare const HdrPass: WebGl['HdrPass'], HdrPipeline: WebGl['HdrPipeline'], SdrSource: WebGl['SdrSource'];
declare const EyeAdaptationPass: WebGl['EyeAdaptationPass'], DepthOfFieldPass: WebGl['DepthOfFieldPass'];
declare const BloomPass: WebGl['BloomPass'], GradePass: WebGl['GradePass'];
declare const DisplayMapPass: WebGl['DisplayMapPass'], EncodePass: WebGl['EncodePass'];
declare const LightMeter: Capture['LightMeter'], recordHdrVideo: Capture['recordHdrVideo'];
